// Shows whatever kind of picture a pane has been given.

import { useSignal } from "@preact/signals";
import { Fragment, type JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { BitmapPicture, PointCloud, TablePicture, Tooltip, Viewport } from "../../live/protocol.ts";
import { MAX_CLICK_DRAG, type PaneState, type PointerHandlers } from "./pane-state.ts";
import type { PointCloudRenderer } from "./point-cloud.ts";
import type { Session } from "./session.ts";

/** Gives the picture as it is on the screen. Only the page knows how a 3D view is turned. */
export type Snapshot = (caption: string) => Promise<Blob | undefined>;

interface Props {
  readonly session: Session;
  readonly pane: PaneState;
  readonly title: string;
  readonly snapshot: { current: Snapshot | undefined };
}

const handlersOf = ({ session, pane }: Props): PointerHandlers => ({
  point(pointer) {
    if (JSON.stringify(pointer) !== JSON.stringify(pane.pointer.value)) pane.pointer.value = pointer;
  },
  click: () => session.click(pane),
});

const PAN_BY_KEY: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [0.2, 0],
  ArrowRight: [-0.2, 0],
  ArrowUp: [0, 0.2],
  ArrowDown: [0, -0.2],
};
/** A turn of the wheel by this many pixels doubles the size. */
const WHEEL_PER_DOUBLING = 250;

/** Arrows move from node to node, and Enter is a click. Plus, minus and 0 zoom, and the arrows pan with Shift. */
function handleKey(
  event: KeyboardEvent,
  { nodes, tooltip }: BitmapPicture & { tooltip?: Tooltip },
  pane: PaneState,
  handlers: PointerHandlers,
): void {
  if (!nodes) return;
  const { first, end, perRow } = nodes;
  const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -perRow, ArrowDown: perRow }[event.key];
  const pointer = pane.pointer.value;
  const from = pointer && "node" in pointer ? pointer.node : tooltip?.node;
  const count = end - first;
  const factor = { "+": 2, "=": 2, "-": 0.5, 0: 0 }[event.key];
  if (event.ctrlKey || event.metaKey) return;
  if (event.key === "Enter") handlers.click();
  else if (factor !== undefined) pane.zoomBy(factor);
  else if (move !== undefined && event.shiftKey) pane.panBy(...PAN_BY_KEY[event.key]);
  else if (event.key === "Escape") handlers.point(undefined);
  else if (move === undefined) return;
  else handlers.point({ node: first + (from === undefined ? 0 : (((from - first + move) % count) + count) % count) });
  event.preventDefault();
}

function BitmapView(props: Props & { picture: BitmapPicture }): JSX.Element {
  const { picture, title, pane } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const drag = useRef({ x: 0, y: 0, distance: 0 });
  useLayoutEffect(() => {
    const { width, height } = picture.bitmap;
    if (!canvas.current || width === 0) return;
    if (canvas.current.width !== width || canvas.current.height !== height)
      Object.assign(canvas.current, { width, height });
    canvas.current.getContext("bitmaprenderer")?.transferFromImageBitmap(picture.bitmap);
  }, [picture]);
  const style = { height: `${picture.height}px` };
  if (!picture.nodes && !picture.description)
    return <canvas ref={canvas} style={style} role="img" aria-label={title} />;

  const handlers = handlersOf(props);
  const point = ({ offsetX: x, offsetY: y }: MouseEvent): void => handlers.point({ x, y });
  const { frame } = picture;
  const press = ({ clientX: x, clientY: y, pointerId }: PointerEvent): void => {
    drag.current = { x, y, distance: 0 };
    canvas.current?.setPointerCapture(pointerId);
  };
  const move = (event: PointerEvent): void => {
    const { clientX: x, clientY: y, buttons } = event;
    if (!(buttons && frame && pane.zoom.value)) {
      point(event);
      return;
    }
    const [across, down] = [x - drag.current.x, y - drag.current.y];
    drag.current = { x, y, distance: drag.current.distance + Math.hypot(across, down) };
    pane.panBy(across / frame.width, down / frame.height);
    handlers.point(undefined);
  };
  const turnWheel = (event: WheelEvent): void => {
    if (!frame || (event.deltaY > 0 && !pane.zoom.value)) return;
    event.preventDefault();
    const [across, down] = [(event.offsetX - frame.left) / frame.width, (event.offsetY - frame.top) / frame.height];
    pane.zoomBy(2 ** (-event.deltaY / WHEEL_PER_DOUBLING), across, down);
  };
  const click = (event: MouseEvent): void => {
    if (drag.current.distance > MAX_CLICK_DRAG) return;
    point(event);
    handlers.click();
  };
  const role = picture.nodes
    ? {
        class: pane.zoom.value ? "nodes zoomed" : "nodes",
        tabIndex: 0,
        "aria-label": `${title}. Arrow keys move from node to node, Enter changes one, and plus and minus zoom.`,
      }
    : { role: "img" as const, "aria-label": `${title}. ${picture.description}` };
  return (
    <canvas
      ref={canvas}
      style={style}
      {...role}
      onPointerDown={press}
      onPointerMove={move}
      onWheel={turnWheel}
      onPointerLeave={({ pointerType }) => pointerType === "mouse" && handlers.point(undefined)}
      onBlur={() => handlers.point(undefined)}
      onClick={click}
      onKeyDown={(event) => handleKey(event, picture, pane, handlers)}
    />
  );
}

/** three.js is loaded only when a 3D view is first shown. */
function PointCloudView(props: Props & { picture: PointCloud }): JSX.Element {
  const { picture, pane, snapshot, title } = props;
  const host = useRef<HTMLDivElement>(null);
  const renderer = useSignal<PointCloudRenderer | undefined>(undefined);
  const hasFailed = useSignal(false);
  useEffect(() => {
    const loaded = import("./point-cloud.ts")
      .then(({ PointCloudRenderer }) => {
        renderer.value = new PointCloudRenderer(host.current as HTMLElement, handlersOf(props));
        snapshot.current = renderer.value.snapshot;
      })
      .catch(() => {
        hasFailed.value = true;
      });
    return () => {
      snapshot.current = undefined;
      void loaded.then(() => renderer.value?.close());
    };
  }, []);
  useLayoutEffect(() => {
    if (pane.request) renderer.value?.draw(picture, pane.request);
  }, [picture, renderer.value]);
  if (hasFailed.value) return <p class="notice">This view needs WebGL, which this browser does not provide.</p>;
  return <section ref={host} class="cloud" aria-label={title} />;
}

function TableView({ columns, rows }: TablePicture): JSX.Element {
  return (
    <table class="readout">
      <thead>
        <tr>
          {columns.map((column, i) => (
            <th key={i} scope="col">
              {column}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, i) => (
          <tr key={i}>
            {row.map((cell, j) => (
              <td key={j}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The tooltip stands beside its node, on the side that has more room. */
function TooltipView({ tooltip, viewport }: { tooltip: Tooltip; viewport: Viewport }): JSX.Element {
  const [x, y] = tooltip.at ?? [-8, -8];
  const place = {
    ...(x < viewport.width / 2 ? { left: `${x + 18}px` } : { right: `${viewport.width - x + 18}px` }),
    ...(y < viewport.height / 2 ? { top: `${y + 18}px` } : { bottom: `${viewport.height - y + 18}px` }),
  };
  return (
    <dl class="tooltip" style={place}>
      {[["Node", tooltip.node], ...tooltip.rows].map(([label, value], i) => (
        <Fragment key={i}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

export function PanePicture(props: Props): JSX.Element | null {
  const { session, pane } = props;
  const [picture, viewport] = [pane.picture.value, pane.viewport.value];
  if (!picture || !viewport) return null;
  return (
    <>
      {picture.kind === "bitmap" && <BitmapView {...props} picture={picture} />}
      {picture.kind === "cloud" && <PointCloudView {...props} picture={picture} />}
      {picture.kind === "table" && <TableView {...picture} />}
      {picture.kind === "notice" && <p class="notice">{picture.text}</p>}
      <div aria-live={session.playing.value ? "off" : "polite"}>
        {picture.tooltip && <TooltipView tooltip={picture.tooltip} viewport={viewport} />}
      </div>
    </>
  );
}
