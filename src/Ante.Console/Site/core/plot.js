import { timeOfDay } from './format.js';
import { gridOf, margin, shape } from './svg.js';

/**
 * @typedef {object} Plot
 * @property {{ className: string, points: { time: number, value: number }[], isStepped?: boolean }[]} lines
 *   A stepped line holds each value until the next, and has a gap where it is 0.
 * @property {{ time: number, value: number, radius: number, trade: number }[]} [dots]
 * @property {number} now The right edge.
 * @property {number} utcOffset
 * @property {number} leastStep The finest spacing of the grid.
 * @property {boolean} [startsAtZero]
 * @property {(value: number) => string} label
 * @property {string} whenEmpty
 */

const shortestSpan = 30_000;

/** @param {SVGSVGElement} svg @param {Plot} plot */
export function drawPlot(svg, { lines, dots = [], now, utcOffset, leastStep, startsAtZero, label, whenEmpty }) {
  const [width, height] = [svg.clientWidth, svg.clientHeight];
  const points = [...lines.flatMap((line) => line.points.filter((point) => point.value || !line.isStepped)), ...dots];
  if (points.length === 0) return svg.replaceChildren(shape('text', { x: '50%', y: '50%', class: 'middle' }, whenEmpty));

  const values = points.map((point) => point.value);
  const grid = gridOf(startsAtZero ? 0 : Math.min(...values), Math.max(...values), leastStep, Math.max(2, height / 48));
  const [low = 0, high = 1] = [grid[0], grid.at(-1)];
  const start = Math.min(now - shortestSpan, ...points.map((point) => point.time));
  const right = width - margin.right;
  /** @param {number} time */
  const x = (time) => (margin.left + (Math.min(time - start, now - start) / (now - start)) * (right - margin.left)).toFixed(1);
  /** @param {number} value */
  const y = (value) => (margin.top + ((high - value) / (high - low)) * (height - margin.top - margin.bottom)).toFixed(1);

  /** @param {Plot['lines'][number]} line */
  const pathOf = ({ points: along, isStepped }) =>
    along
      .map(({ time, value }, i) => {
        if (!isStepped) return `${i ? 'L' : 'M'}${x(time)} ${y(value)}h0`;
        return value ? `${along[i - 1]?.value ? 'L' : 'M'}${x(time)} ${y(value)}H${x(along[i + 1]?.time ?? now)}` : '';
      })
      .join('');

  svg.replaceChildren(
    shape('path', { class: 'grid', d: grid.map((value) => `M${margin.left} ${y(value)}H${right}`).join('') }),
    ...grid.map((value) => shape('text', { x: right + 8, y: y(value) }, label(value))),
    shape('text', { x: margin.left, y: height - 10 }, timeOfDay(start, utcOffset)),
    shape('text', { x: x((start + now) / 2), y: height - 10, class: 'middle' }, timeOfDay((start + now) / 2, utcOffset)),
    shape('text', { x: right, y: height - 10, class: 'end' }, timeOfDay(now, utcOffset)),
    ...lines.map((line) => shape('path', { class: `line ${line.className}`, d: pathOf(line) })),
    ...dots.map((dot) => shape('circle', { cx: x(dot.time), cy: y(dot.value), r: dot.radius, 'data-trade': dot.trade })),
  );
}
