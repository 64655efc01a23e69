/** Solves matrix · x = right for a positive definite matrix, which it overwrites. */
export function solveSymmetric(matrix: number[][], right: readonly number[]): number[] {
  const x = [...right];
  for (let pivot = 0; pivot < x.length; pivot++) {
    for (let row = pivot + 1; row < x.length; row++) {
      const factor = matrix[row][pivot] / matrix[pivot][pivot];
      for (let column = pivot; column < x.length; column++)
        matrix[row][column] -= factor * matrix[pivot][column];
      x[row] -= factor * x[pivot];
    }
  }
  for (let row = x.length - 1; row >= 0; row--) {
    for (let column = row + 1; column < x.length; column++)
      x[row] -= matrix[row][column] * x[column];
    x[row] /= matrix[row][row];
  }
  return x;
}
