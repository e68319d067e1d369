/**
 * SOAP (Vyas and others, arXiv:2409.11321): Adam in the eigenbases of each layer's two gradient covariances.
 * With G a layer's gradient, its bias joined as a last column, a step is
 *
 *     M ← β₁M + (1 − β₁)G,    L ← β₂L + (1 − β₂)GGᵀ,    R ← β₂R + (1 − β₂)GᵀG
 *     if `renewsBases`: the rows of U ← those of U(L + δI), orthonormalised in order; likewise V with R
 *     S ← β₂S + (1 − β₂)(U G Vᵀ)²,    W ← W − step · Uᵀ clip(U M Vᵀ / (√S + ε)) V
 *
 * U and V start as identities. The renewal is one step of the QR algorithm, which needs only exactly rounded
 * operations. It works on L over its trace, and δ keeps it defined where a covariance is singular.
 */
export const SOAP = {
  clip: 3,
  ridge: 1e-5,
} as const;

export const renewsBases = (iteration: number): boolean => iteration < 16 || iteration % 4 === 0;
