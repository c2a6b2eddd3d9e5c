import { gridOf, margin, shape } from './svg.js';

/**
 * @typedef {{ x: number, y: number }} Point
 * @typedef {object} Curves
 * @property {{ className: string, points: Point[], isShaded?: boolean }[]} lines Shading runs to 0: green above it and red below.
 * @property {(Point & { className: string, series: string })[]} [dots]
 * @property {number} spot The underlying's price, which a line marks; 0 for none.
 * @property {string} [title]
 * @property {number} leastStep The finest spacing of the grid.
 * @property {(y: number) => string} label
 * @property {(x: number) => string} readout What to say of the price under the pointer.
 * @property {string} whenEmpty
 */

/** The height of a line at a price, between the points on either side. @param {Point[]} points @param {number} x */
export function heightAt(points, x) {
  const next = points.findIndex((point) => point.x >= x);
  const [before, after] = [points[next - 1], points.at(next)];
  return before && after ? before.y + ((after.y - before.y) * (x - before.x)) / (after.x - before.x) : (after?.y ?? 0);
}

/** A plot against the underlying's price. */
export class CurvePlot {
  /** @type {Curves | undefined} */
  #curves;

  /** @type {number | undefined} */
  #pointer;

  #svg;

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.#svg = svg;
    svg.addEventListener('pointermove', (event) => this.#point(event.clientX - svg.getBoundingClientRect().left));
    svg.addEventListener('pointerleave', () => this.#point(undefined));
  }

  /** @param {Curves} curves */
  draw(curves) {
    this.#curves = curves;
    const { lines, dots = [], spot, title = '', leastStep, label, readout, whenEmpty } = curves;
    const points = [...lines.flatMap((line) => line.points), ...dots];
    if (points.length === 0) return this.#svg.replaceChildren(shape('text', { x: '50%', y: '50%', class: 'middle' }, whenEmpty));

    const [right, bottom] = [this.#svg.clientWidth - margin.right, this.#svg.clientHeight - margin.bottom];
    const [xs, ys] = [points.map((point) => point.x), points.map((point) => point.y)];
    const levels = gridOf(Math.min(...ys), Math.max(...ys), leastStep, Math.max(3, bottom / 36));
    const [low = 0, high = 1] = [levels[0], levels.at(-1)];
    const room = Math.max(...xs) > Math.min(...xs) ? 0 : 1;
    const [first, last] = [Math.min(...xs) - room, Math.max(...xs) + room];
    const x = (/** @type {number} */ price) =>
      Math.round(10 * (margin.left + ((price - first) / (last - first)) * (right - margin.left))) / 10;
    const y = (/** @type {number} */ value) => Math.round(10 * (margin.top + ((high - value) / (high - low)) * (bottom - margin.top))) / 10;
    const isShown = (/** @type {number} */ price) => price >= first && price <= last;
    const pathOf = (/** @type {Point[]} */ along) => along.map((point, i) => `${i ? 'L' : 'M'}${x(point.x)} ${y(point.y)}`).join('');

    /** @param {Point[]} along @param {string} className @param {(a: number, b: number) => number} clamp */
    const shadeOf = (along, className, clamp) => {
      const outline = withZeros(along).map((point) => ({ x: point.x, y: clamp(point.y, 0) }));
      return shape('path', { class: `shade ${className}`, d: `${pathOf(outline)}V${y(0)}H${margin.left}z` });
    };

    const pointed = first + (((this.#pointer ?? -1) - margin.left) / (right - margin.left)) * (last - first);
    this.#svg.replaceChildren(
      shape('path', { class: 'grid', d: levels.map((level) => `M${margin.left} ${y(level)}H${right}`).join('') }),
      ...levels.map((level) => shape('text', { x: right + 8, y: y(level) }, label(level))),
      ...gridOf(first, last, 0.5, right / 40)
        .filter(isShown)
        .map((price) => shape('text', { x: x(price), y: bottom + 12, class: 'middle' }, String(price))),
      ...lines.flatMap((line) => (line.isShaded ? [shadeOf(line.points, 'buy', Math.max), shadeOf(line.points, 'sell', Math.min)] : [])),
      ...(spot && isShown(spot) ? [shape('path', { class: 'spot', d: `M${x(spot)} ${margin.top}V${bottom}` })] : []),
      ...lines.map((line) => shape('path', { class: `line ${line.className}`, d: pathOf(line.points) })),
      ...dots.map((dot) =>
        shape('circle', { class: dot.className, cx: x(dot.x), cy: y(dot.y), r: dots.length > 40 ? 2 : 3, 'data-series': dot.series }),
      ),
      ...(isShown(pointed) ? [shape('path', { class: 'pointer', d: `M${x(pointed)} ${margin.top}V${bottom}` })] : []),
      shape('text', { x: margin.left + 2, y: margin.top - 4, class: 'readout' }, isShown(pointed) ? readout(pointed) : title),
    );
  }

  /** @param {number | undefined} pointer */
  #point(pointer) {
    this.#pointer = pointer;
    if (this.#curves) this.draw(this.#curves);
  }
}

/** Adds a point wherever a line crosses 0. @param {Point[]} points */
export const withZeros = (points) =>
  points.flatMap((point, i) => {
    const before = points[i - 1];
    return before && before.y * point.y < 0
      ? [{ x: before.x + ((point.x - before.x) * before.y) / (before.y - point.y), y: 0 }, point]
      : [point];
  });
