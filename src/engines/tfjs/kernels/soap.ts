/** A step of SOAP, with a workgroup for each layer: see src/bsde/soap.ts, whose letters these are. */
import { f32, i32, kernel, THREADS, wgsl } from './kernel.ts';
import { moments, OPTIMISER } from './learning.ts';

/** The most rows or columns of a layer, with its bias. A workgroup would take too long over more. */
export const LONGEST_SIDE = 129;

/** A layer's state: square matrices of the network's longest side. UG and UM hold products on their way. */
export const SOAP_MATRICES = ['U', 'V', 'L', 'R', 'M', 'S', 'G', 'UG', 'UM'] as const;

/** It first adds up the gradient's `parts`, which lie as [step][weight], in their order. */
export const soap = kernel(
  'soap',
  [THREADS, 1],
  {
    ...OPTIMISER,
    ...i32('inputs', 'outputs', 'layers', 'width', 'parts', 'steps', 'state', 'side', 'renew'),
    ...f32('clip', 'ridge'),
  },
  wgsl`
    ${moments}
    ${SOAP_MATRICES.map((name, at) => `const ${name} = ${at};`).join(' ')}
    const LANES = ${THREADS};
    var<workgroup> own: array<f32, ${LONGEST_SIDE}>;
    var<workgroup> overlaps: array<f32, ${LONGEST_SIDE}>;

    fn at(matrix: i32, r: i32, c: i32) -> i32 {
      return u.state + ((i32(workgroupId.x) * ${SOAP_MATRICES.length} + matrix) * u.side + r) * u.side + c;
    }

    // A vector in the memory: its address and its stride.
    fn row(matrix: i32, r: i32) -> vec2i { return vec2i(at(matrix, r, 0), 1); }
    fn column(matrix: i32, c: i32) -> vec2i { return vec2i(at(matrix, 0, c), u.side); }

    fn inner(x: vec2i, y: vec2i, size: i32) -> f32 {
      var sum = 0.0;
      for (var k = 0; k < size; k++) { sum += memory[x.x + k * x.y] * memory[y.x + k * y.y]; }
      return sum;
    }

    // The place of an entry among the weights, where the biases follow the matrix.
    fn placeOf(r: i32, c: i32, rows: i32, inputs: i32) -> i32 {
      let layer = i32(workgroupId.x);
      let offset = select(u.width * (u.inputs + 1 + (layer - 1) * (u.width + 1)), 0, layer == 0);
      return offset + select(rows * inputs + r, r * inputs + c, c < inputs);
    }

    fn blend(address: i32, intake: f32) { memory[address] = u.beta2 * memory[address] + (1.0 - u.beta2) * intake; }

    // Classical Gram–Schmidt, twice for each row. No thread may skip a barrier, so all count to the longest side.
    fn renewBasis(basis: i32, covariance: i32, whole: i32, lane: i32) {
      var trace = 0.0;
      for (var r = 0; r < whole; r++) { trace += memory[at(covariance, r, r)]; }
      for (var r = 0; r < u.side; r++) {
        let size = select(0, whole, r < whole && trace > NEGLIGIBLE);
        for (var c = lane; c < size; c += LANES) {
          own[c] = inner(row(basis, r), column(covariance, c), size) / trace + u.ridge * memory[at(basis, r, c)];
        }
        workgroupBarrier();
        for (var sweep = 0; sweep < 2; sweep++) {
          for (var earlier = lane; earlier < min(r, size); earlier += LANES) {
            var overlap = 0.0;
            for (var c = 0; c < size; c++) { overlap += own[c] * memory[at(basis, earlier, c)]; }
            overlaps[earlier] = overlap;
          }
          workgroupBarrier();
          for (var c = lane; c < size; c += LANES) {
            var rest = own[c];
            for (var earlier = 0; earlier < r; earlier++) { rest -= overlaps[earlier] * memory[at(basis, earlier, c)]; }
            own[c] = rest;
          }
          workgroupBarrier();
        }
        storageBarrier();
        for (var c = lane; c < size; c += LANES) {
          var squares = NEGLIGIBLE;
          for (var k = 0; k < size; k++) { squares += own[k] * own[k]; }
          memory[at(basis, r, c)] = own[c] / sqrt(squares);
        }
        workgroupBarrier();
        storageBarrier();
      }
    }

    fn main(index: i32) {
      let lane = i32(localIndex);
      let rows = select(u.width, u.outputs, i32(workgroupId.x) == u.layers);
      let columns = select(u.width, u.inputs, workgroupId.x == 0) + 1;
      let entries = rows * columns;

      for (var e = lane; e < entries; e += LANES) {
        let r = e / columns;
        let c = e % columns;
        let place = placeOf(r, c, rows, columns - 1);
        var gradient = 0.0;
        for (var n = 0; n < u.steps; n++) { gradient += memory[u.parts + n * u.count + place]; }
        memory[u.gradient + place] = gradient;
        memory[at(G, r, c)] = gradient;
        firstMomentAt(at(M, r, c), gradient);
      }
      storageBarrier();

      for (var e = lane; e < rows * rows; e += LANES) {
        blend(at(L, e / rows, e % rows), inner(row(G, e / rows), row(G, e % rows), columns));
      }
      for (var e = lane; e < columns * columns; e += LANES) {
        blend(at(R, e / columns, e % columns), inner(column(G, e / columns), column(G, e % columns), rows));
      }
      storageBarrier();

      // U with L, and then V with R.
      for (var k = 0; k < 2 * u.renew; k++) { renewBasis(U + k, L + k, select(columns, rows, k == 0), lane); }

      for (var e = lane; e < entries; e += LANES) {
        let r = e / columns;
        let c = e % columns;
        memory[at(UG, r, c)] = inner(row(U, r), column(G, c), rows);
        memory[at(UM, r, c)] = inner(row(U, r), column(M, c), rows);
      }
      storageBarrier();

      // Adam's direction in the eigenbases takes the gradient's place.
      for (var e = lane; e < entries; e += LANES) {
        let r = e / columns;
        let c = e % columns;
        let divisor = divisorAt(at(S, r, c), inner(row(UG, r), row(V, c), columns));
        memory[at(G, r, c)] = clamp(inner(row(UM, r), row(V, c), columns) / divisor, -u.clip, u.clip);
      }
      storageBarrier();

      for (var e = lane; e < entries; e += LANES) {
        memory[at(UG, e / columns, e % columns)] = inner(column(U, e / columns), column(G, e % columns), rows);
      }
      storageBarrier();

      for (var e = lane; e < entries; e += LANES) {
        let r = e / columns;
        let c = e % columns;
        memory[u.weights + placeOf(r, c, rows, columns - 1)] -= u.stepSize * inner(row(UG, r), column(V, c), columns);
      }
    }
  `,
);
