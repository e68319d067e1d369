/** The network that a method trains on the price equation: what its nodes stand for, and the weights between them. */
import { Book } from '../../bsde/direct/book.ts';
import type { FastProblem } from '../../bsde/fast/problem.ts';
import { channelsOf, viewOf } from '../../bsde/fast/view.ts';
import { paperWorld } from '../../bsde/paper/stage.ts';
import { matricesOf } from '../../bsde/shapes.ts';
import type { Experiment } from '../../experiment/types.ts';
import { programOf } from '../../kernel/program.ts';
import { hasRandomRate, type Market } from '../../market/market.ts';
import type { Groundwork } from '../hedge.ts';
import type { PriceStage } from './stepper.ts';
import type { Group, InputRole, NetworkSketch, OutputRole } from './types.ts';

/** The most nodes that are drawn of a layer. */
const MOST_NODES = 24;

/** Each node's, in the network's order. */
export interface Roles {
  inputs: InputRole[];
  outputs: OutputRole[];
}

const repeat = <const Role>(count: number, role: Role): Role[] => Array<Role>(count).fill(role);

function paperRoles(experiment: Experiment, market: Market): Roles {
  const { assets } = market;
  return {
    inputs: [
      ...repeat(assets, 'spot'),
      ...repeat(assets, 'variance'),
      ...repeat(Number(hasRandomRate(market)), 'discount'),
      ...repeat(paperWorld(experiment, market).ledger.entries.length, 'memory'),
    ],
    outputs: [...repeat(assets, 'traded-control'), ...repeat(assets, 'untraded-control')],
  };
}

/** The view is written into a kernel that is never run, only to be asked what it holds. */
function viewRoles(experiment: Experiment, problem: FastProblem): Roles {
  let roles!: Roles;
  programOf('single', (kernel) => {
    const state = problem.world.start(kernel);
    const view = viewOf(kernel, problem, state, 0);
    const { values, traded, untraded } = channelsOf(view);
    const outputs: OutputRole[] = repeat(values, 'value');
    roles = { inputs: view.features, outputs };
    if (experiment.solver.method === 'fast') {
      outputs.push(...repeat(traded, 'holdings'), ...repeat(untraded, 'noise'));
      return;
    }
    const book = new Book(experiment, problem);
    const { rows } = book.rowsOf(values, book.instrumentsOf(kernel, view, state, 0));
    for (const { name, count, width, feedback } of rows) {
      outputs.push(...repeat(count, name === 'assets' ? 'holdings' : 'swaps'));
      if (width !== undefined)
        outputs.push(...repeat(count, name === 'assets' ? 'band-width' : 'swap-band-width'));
      if (feedback !== undefined) outputs.push('feedback');
    }
  });
  return roles;
}

export function rolesOf(experiment: Experiment, { market, problem }: Groundwork): Roles {
  return problem ? viewRoles(experiment, problem) : paperRoles(experiment, market);
}

/** Gathers a layer's nodes by role. `nodes` are those that are drawn, in that order. */
function grouped<Role>(roles: Role[]): { groups: Group<Role>[]; nodes: number[] } {
  const distinct = [...new Set(roles)];
  const members = distinct.map((role) => [...roles.keys()].filter((node) => roles[node] === role));
  const drawn = members.map((nodes) => nodes.slice(0, Math.floor(MOST_NODES / distinct.length)));
  return {
    groups: distinct.map((role, at) => ({ role, count: members[at].length, drawn: drawn[at].length })),
    nodes: drawn.flat(),
  };
}

/** Of the paper's networks it is that of the middle time step. Biases and normalisations are left out. */
export function sketchOf(stage: PriceStage, roles: Roles, weights: Float32Array): NetworkSketch | null {
  const { shape, steps } = stage;
  const isPaper = stage.kind === 'paper';
  if (isPaper && steps === 1) return null;
  const step = Math.floor(steps / 2);
  const [inputs, outputs] = [grouped(roles.inputs), grouped(roles.outputs)];
  const hidden = Array.from({ length: Math.min(shape.width, MOST_NODES) }, (_, node) => node);
  const nodes = [inputs.nodes, ...repeat(shape.layers, hidden), outputs.nodes];
  let offset = isPaper ? stage.shape.head + (step - 1) * stage.shape.stride : 0;
  const matrices = matricesOf(shape).map(([rows, columns], layer) => {
    // The paper's γ and β stand before each matrix, and the other networks' bias after it.
    const first = offset + (isPaper ? 2 * columns : 0);
    offset = first + rows * columns + (isPaper ? 0 : rows);
    return {
      weights: nodes[layer + 1].map((to) => nodes[layer].map((from) => weights[first + to * columns + from])),
      scale: Math.sqrt(2 / (rows + columns)),
    };
  });
  return {
    inputs: inputs.groups,
    outputs: outputs.groups,
    hidden: { layers: shape.layers, width: shape.width, drawn: hidden.length },
    ...(isPaper && { step }),
    matrices,
  };
}
