// The data that page_data.cpp writes, and as much of Vega as the page uses. The C++ headers say what each member means.

interface Levels {
  origin?: number;
  step: number;
  bytes: string;
}
interface Densities extends Levels {
  low: number;
  high: number;
  discrete?: true;
  clipped?: true;
}
interface Sketch {
  trace: Levels;
  stride: number;
  ranks: Levels;
  density: Densities;
  leftOut?: number;
}

interface Quantity {
  name: string;
  /** Mean, MCSE, SD, 5%, median, 95%, bulk ESS, tail ESS and R-hat, as the terminal shows them. */
  cells: string[];
  aligned?: true;
  constant?: true;
  trouble?: 'not finite' | 'scarce' | 'disagrees';
  sketch?: Sketch;
}

interface Verdict {
  grade: 'good' | 'doubtful' | 'bad';
  headline: string;
  evidence: string;
  warnings: string[];
  steps: {text: string; command: string}[];
}

interface Violin {
  quantiles: number[];
  density: Densities;
}
interface Directions {
  mean: number[];
  draws: number[];
  radii: number[];
}
interface Submatrix {
  indices: number[];
  entries: number[];
}

interface Geometry {
  name: string;
  type: 'unit_vector' | 'stiefel' | 'grassmann' | 'rotation' | 'spd';
  rows: number;
  columns: number;
  spread: number | null;
  aligned?: true;
  draws: number;
  directions: Directions[];
  chains: number[];
  angles: Violin[];
  logEigenvalues: Violin[];
  projector: Submatrix;
  covariance: Submatrix;
  correlation: Submatrix;
}

interface ChainFacts {
  id: number;
  warmupSweeps: number;
  sweepsPerDraw: number;
  warmupSeconds: number;
  samplingSeconds: number;
}
interface Part {
  version: string;
  command: string;
  model: string;
  data: string[];
  generatedFrom?: string;
  seed?: string;
  sources: {file: string; text: string}[];
  chains: ChainFacts[];
}
interface Block {
  name: string;
  moves: number;
  evaluations: number;
  seconds?: number;
}
interface Coding {
  variables: string[];
  first: number;
  count: number;
  labels: string[];
}

interface PageData {
  title: string;
  chains: string[];
  drawsPerChain: number;
  verdict: Verdict;
  quantities: Quantity[];
  geometries: Geometry[];
  /** How many points on manifolds there are, pictured or not. */
  points: number;
  parts: Part[];
  blocks: Block[];
  codings: Coding[];
}

/** An entry of a vector or matrix, counted from 1. */
interface Entry {
  row: number;
  column: number;
  quantity: Quantity;
}

type Spec = Record<string, unknown>;

declare namespace vega {
  const expressionInterpreter: unknown;
  function parse(spec: Spec, config: Spec, options: {ast: true}): unknown;
  class View {
    constructor(runtime: unknown, options: {container: Element; renderer: string; expr: unknown; logLevel: number});
    runAsync(): Promise<View>;
    signal(name: string, value: number): View;
    toCanvas(scale: number): Promise<HTMLCanvasElement>;
    toSVG(): Promise<string>;
  }
}
