// Draws the output of bin/bench: bin/bench | node src-it/bench/chart.mjs > docs/performance.svg
import { readFileSync } from 'node:fs';

const TARGETS = {
  'deliver official': 1,
  'deliver-cpu official': 15,
  'deliver-many official': 50,
  'pay official': 1,
  'trickle official': 2 / 3,
  'latency official': 1 / 1.03,
  'first-read official': 2,
  'prepare official': 3,
  'prepare native': 1,
  'prepare-accelerated native': 2,
  'decode official': 10,
  'decode native': 10,
  'verify-first official': 7,
  'verify-first native': 1,
  'verify-first-java official': 1.5,
  'verify-again native': 10,
};
const COLOURS = { official: '#0072b2', native: '#e69f00' };
const [LEFT, WIDTH, TOP, STEP, LEAST, MOST] = [230, 460, 56, 24, 0.1, 1000];

const rows = readFileSync(0, 'utf8').trim().split('\n').map((line) => JSON.parse(line))
  .map((row) => ({ ...row, target: TARGETS[`${row.name} ${row.peer}`] }));
const x = (ratio) => Math.round(LEFT + WIDTH * Math.log(ratio / LEAST) / Math.log(MOST / LEAST));
const bottom = TOP + STEP * rows.length;

const axis = [0.1, 0.3, 1, 3, 10, 30, 100, 300].map((ratio) =>
  `<path d="M${x(ratio)} ${TOP - 6}V${bottom}" stroke="#ddd"/><text x="${x(ratio)}" y="${bottom + 16}" text-anchor="middle">${ratio}×</text>`);
const bars = rows.map(({ name, peer, ratio, target }, i) => {
  const y = TOP + STEP * i;
  return `<text x="${LEFT - 8}" y="${y + 13}" text-anchor="end">${name}, ${peer}</text>`
    + `<rect x="${Math.min(x(1), x(ratio))}" y="${y}" width="${Math.abs(x(ratio) - x(1))}" height="18" fill="${COLOURS[peer]}"/>`
    + (target ? `<path d="M${x(target)} ${y - 2}v22" stroke="#000" stroke-width="2"/>` : '')
    + `<text x="${x(Math.max(ratio, target ?? 1, 1)) + 6}" y="${y + 13}">${ratio}×</text>`;
});

console.log([
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 740 ${bottom + 28}" font-family="sans-serif" font-size="13" fill="#222">`,
  '<rect width="100%" height="100%" fill="#fff"/>',
  '<text x="16" y="22" font-size="15" font-weight="bold">How many times better evo4j does than each peer</text>',
  '<text x="16" y="40">Logarithmic scale. A bar to the left shows a peer that is ahead. A black mark is the target.</text>',
  ...axis,
  ...bars,
  '</svg>',
].join('\n'));
