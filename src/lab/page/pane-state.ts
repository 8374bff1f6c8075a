import { batch, signal } from "@preact/signals";
import type { MenuChoices, PaneRequest, Picture, Pointer, Viewport, Zoom } from "../../live/protocol.ts";
import { isDark } from "./theme.ts";

const WHOLE: Zoom = { left: 0, top: 0, size: 1 };
const MIN_ZOOM_SIZE = 1 / 128;
/** Pixels that a press may move and still be a click. */
export const MAX_CLICK_DRAG = 4;

export interface PointerHandlers {
  point(pointer: Pointer | undefined): void;
  click(): void;
}

/** What one pane asks for, and what it has been given. */
export class PaneState {
  readonly view = signal("");
  readonly chosen = signal<MenuChoices>({});
  /** Absent while the pane is not on the screen. */
  readonly viewport = signal<Viewport | undefined>(undefined);
  readonly pointer = signal<Pointer | undefined>(undefined);
  readonly zoom = signal<Zoom | undefined>(undefined);
  readonly picture = signal<Picture | undefined>(undefined);
  private readonly generation = signal(0);

  get request(): PaneRequest | undefined {
    const { viewport, view, chosen, pointer, generation } = this;
    return (
      viewport.value && {
        ...viewport.value,
        isDark: isDark.value,
        zoom: this.zoom.value,
        view: view.value,
        chosen: chosen.value,
        pointer: pointer.value,
        generation: generation.value,
      }
    );
  }

  show(view: string): void {
    batch(() => {
      this.view.value = view;
      this.chosen.value = {};
      this.zoom.value = undefined;
      this.clear();
    });
  }

  /** Enlarges the picture by `factor`. The point at these fractions of its width and height stays where it is. */
  zoomBy(factor: number, across = 0.5, down = 0.5): void {
    const { left, top, size: before } = this.zoom.value ?? WHOLE;
    const size = Math.min(1, Math.max(MIN_ZOOM_SIZE, before / factor));
    this.setZoom({ left: left + across * (before - size), top: top + down * (before - size), size });
  }

  /** Moves the picture by these fractions of its width and height. */
  panBy(across: number, down: number): void {
    const { left, top, size } = this.zoom.value ?? WHOLE;
    this.setZoom({ left: left - across * size, top: top - down * size, size });
  }

  private setZoom({ left, top, size }: Zoom): void {
    const within = (start: number): number => Math.max(0, Math.min(1 - size, start));
    this.zoom.value = size < 0.999 ? { left: within(left), top: within(top), size } : undefined;
  }

  clear(): void {
    this.pointer.value = this.picture.value = undefined;
    this.generation.value++;
  }
}
