// Points in three dimensions, drawn by three.js. Dragging or the arrow keys turn them.
import * as three from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import type { PointCloud, PointCloudAxis, Viewport } from "../../live/protocol.ts";
import { MAX_CLICK_DRAG, type PointerHandlers } from "./pane-state.ts";

const FIELD_OF_VIEW = 28;
const LIGHT = { paper: "#ffffff", ink: "#222222", frame: "#e0e3e7" };
const DARK = { paper: "#1e1e1e", ink: "#e6e6e6", frame: "#454545" };
const CAPTION_HEIGHT = 24;
const UP = new three.Vector3(0, 0, 1);

function textureOf(width: number, height: number, draw: (context: CanvasRenderingContext2D) => void): three.Texture {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  draw(canvas.getContext("2d") as CanvasRenderingContext2D);
  return new three.CanvasTexture(canvas);
}

/** A white ball, lit from the upper left, which each point tints. */
const ballTexture = (): three.Texture =>
  textureOf(64, 64, (context) => {
    const light = context.createRadialGradient(24, 22, 4, 32, 32, 34);
    for (const [stop, colour] of ["#ffffff", "#e6e6e6", "#8c8c8c"].entries()) light.addColorStop(stop / 2, colour);
    context.fillStyle = light;
    context.arc(32, 32, 31, 0, 2 * Math.PI);
    context.fill();
  });

function label(text: string, height: number, place: readonly number[]): three.Sprite {
  const map = textureOf(384, 48, (context) => {
    Object.assign(context, {
      font: "36px system-ui, sans-serif",
      textAlign: "center",
      textBaseline: "middle",
      fillStyle: "white",
    });
    context.fillText(text, 192, 24, 384);
  });
  const sprite = new three.Sprite(new three.SpriteMaterial({ map, opacity: 0.8, depthWrite: false }));
  sprite.scale.set(8 * height, height, 1);
  sprite.position.fromArray(place);
  return sprite;
}

/** Along the front, the right side and the left upright, `away` from the box. */
const besideAxis = (axis: number, at: number, away: number): number[] =>
  [
    [at, -away, -away / 2],
    [1 + away, at, -away / 2],
    [-away, -away / 2, at],
  ][axis];

const labelsOf = (axes: readonly PointCloudAxis[]): three.Sprite[] =>
  axes.flatMap(({ title, ticks }, axis) => [
    label(title, 0.075, besideAxis(axis, 0.5, 0.24)),
    ...ticks.map(({ at, label: text }) => label(text, 0.058, besideAxis(axis, at, 0.08))),
  ]);

function refill(geometry: three.BufferGeometry, attributes: Record<string, Float32Array | Uint8Array>): void {
  geometry.dispose();
  for (const [name, values] of Object.entries(attributes)) {
    geometry.setAttribute(name, new three.BufferAttribute(values, 3, values instanceof Uint8Array));
  }
}

// The colours are already sRGB, so three.js must not convert them.
three.ColorManagement.enabled = false;

export class PointCloudRenderer {
  private readonly renderer = new three.WebGLRenderer({ antialias: true });
  private readonly camera = new three.PerspectiveCamera(FIELD_OF_VIEW, 1, 0.1, 50);
  private readonly controls: OrbitControls;
  private readonly points = new three.Points(
    new three.BufferGeometry(),
    new three.PointsMaterial({ vertexColors: true, map: ballTexture(), alphaTest: 0.5 }),
  );
  private readonly links = new three.LineSegments(
    new three.BufferGeometry(),
    new three.LineBasicMaterial({ color: 0x8a8a8a, transparent: true, opacity: 0.45 }),
  );
  private readonly frame = new three.LineSegments(
    new three.EdgesGeometry(new three.BoxGeometry().translate(0.5, 0.5, 0.5)),
    new three.LineBasicMaterial({ color: 0xe0e3e7 }),
  );
  private readonly labels = new three.Group();
  private readonly scene = new three.Scene().add(this.points, this.links, this.frame, this.labels);
  private readonly legend = document.createElement("canvas");
  private colours = LIGHT;
  private cloud: PointCloud | undefined;

  constructor(host: HTMLElement, handlers: PointerHandlers) {
    const { renderer, camera, points } = this;
    const canvas = renderer.domElement;
    renderer.outputColorSpace = three.LinearSRGBColorSpace;
    points.geometry.boundingSphere = new three.Sphere(new three.Vector3(0.5, 0.5, 0.5), 1);
    this.links.frustumCulled = false;
    camera.up.copy(UP);
    camera.position.set(2.4, -2.9, 2);
    this.controls = Object.assign(new OrbitControls(camera, canvas), {
      enablePan: false,
      minDistance: 1,
      maxDistance: 12,
    });
    this.controls.target.set(0.5, 0.5, 0.45);
    this.controls.update();
    this.controls.addEventListener("change", () => this.render());
    Object.assign(canvas, { tabIndex: 0, ariaLabel: "Drag, or use the arrow keys, to turn it." });
    this.listen(canvas, handlers);
    host.append(canvas, this.legend);
  }

  draw(cloud: PointCloud, { width, height, pixelRatio, isDark }: Viewport): void {
    const { renderer, camera, points, legend } = this;
    if (JSON.stringify(cloud.axes) !== JSON.stringify(this.cloud?.axes)) this.relabel(cloud.axes);
    this.cloud = cloud;
    this.colours = isDark ? DARK : LIGHT;
    renderer.setClearColor(this.colours.paper);
    this.frame.material.color.set(this.colours.frame);
    for (const { material } of this.labels.children as three.Sprite[]) material.color.set(this.colours.ink);
    this.frame.visible = cloud.axes !== undefined;
    refill(points.geometry, { position: cloud.positions, color: cloud.colours });
    refill(this.links.geometry, { position: cloud.links ?? new Float32Array(0) });

    const available = Math.max(1, height - cloud.legend.height);
    const size = renderer.getSize(new three.Vector2());
    if (size.x !== width || size.y !== available) {
      renderer.setPixelRatio(pixelRatio);
      renderer.setSize(width, available);
    }
    camera.aspect = width / available;
    camera.zoom = Math.min(1, camera.aspect) * (cloud.links?.length ? 1.6 : 1.1);
    camera.updateProjectionMatrix();
    points.material.size = (cloud.diameter * camera.zoom) / Math.tan((FIELD_OF_VIEW * Math.PI) / 360);
    this.render();

    const { bitmap } = cloud.legend;
    Object.assign(legend, { width: bitmap.width, height: bitmap.height });
    legend.style.height = `${cloud.legend.height}px`;
    legend.getContext("2d")?.drawImage(bitmap, 0, 0);
  }

  readonly snapshot = (caption: string): Promise<Blob> => {
    const { width, height } = this.renderer.domElement;
    const [ratio, bottom] = [this.renderer.getPixelRatio(), height + this.legend.height];
    const canvas = new OffscreenCanvas(width, bottom + ratio * CAPTION_HEIGHT);
    const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
    context.fillStyle = this.colours.paper;
    context.fillRect(0, 0, width, canvas.height);
    this.render(); // WebGL discards its buffer after each frame.
    context.drawImage(this.renderer.domElement, 0, 0);
    context.drawImage(this.legend, 0, height);
    Object.assign(context, { fillStyle: this.colours.ink, font: `${12 * ratio}px system-ui, sans-serif` });
    context.fillText(caption, 8 * ratio, bottom + 16 * ratio, width - 16 * ratio);
    return canvas.convertToBlob();
  };

  close(): void {
    this.controls.dispose();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  private render(): void {
    this.renderer.render(this.scene, this.camera);
  }

  private relabel(axes: readonly PointCloudAxis[] = []): void {
    for (const { material } of this.labels.children as three.Sprite[]) {
      material.map?.dispose();
      material.dispose();
    }
    this.labels.clear();
    for (const sprite of labelsOf(axes)) this.labels.add(sprite);
  }

  private nodeAt({ offsetX, offsetY }: MouseEvent): { node: number } | undefined {
    const { nodes, diameter = 0 } = this.cloud ?? {};
    if (!nodes) return undefined;
    const { clientWidth, clientHeight } = this.renderer.domElement;
    const ray = new three.Raycaster();
    ray.params.Points.threshold = diameter / 2;
    ray.setFromCamera(
      new three.Vector2((2 * offsetX) / clientWidth - 1, 1 - (2 * offsetY) / clientHeight),
      this.camera,
    );
    const point = ray.intersectObject(this.points)[0]?.index;
    return point === undefined ? undefined : { node: nodes[point] };
  }

  private listen(canvas: HTMLCanvasElement, handlers: PointerHandlers): void {
    let pressed = [0, 0];
    canvas.addEventListener("pointerdown", ({ x, y }) => {
      pressed = [x, y];
    });
    canvas.addEventListener("pointermove", (event) => handlers.point(event.buttons ? undefined : this.nodeAt(event)));
    canvas.addEventListener("pointerleave", () => handlers.point(undefined));
    canvas.addEventListener("click", (event) => {
      if (Math.hypot(event.x - pressed[0], event.y - pressed[1]) > MAX_CLICK_DRAG) return;
      handlers.point(this.nodeAt(event));
      handlers.click();
    });
    canvas.addEventListener("keydown", (event) => {
      const turn = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
      if (!turn) return;
      event.preventDefault();
      this.controls.rotateLeft(0.15 * turn[0]);
      this.controls.rotateUp(0.15 * turn[1]);
      this.controls.update();
    });
  }
}
