/* Reads a sparse whole-number system, solves it with FLINT, and prints the first unknown. */
#include <flint/fmpq.h>
#include <flint/fmpz_mat.h>
#include <stdio.h>

static long next(FILE *in) {
  long x = 0;
  return fscanf(in, "%ld", &x) == 1 ? x : 0;
}

int main(int argc, char **argv) {
  FILE *in = argc == 2 ? fopen(argv[1], "r") : NULL;
  if (!in) return 2;
  long size = next(in);
  fmpz_mat_t A, b, x;
  fmpz_t denominator;
  fmpq_t first;
  fmpz_mat_init(A, size, size);
  fmpz_mat_init(b, size, 1);
  fmpz_mat_init(x, size, 1);
  fmpz_init(denominator);
  fmpq_init(first);
  for (long i = 0; i < size; i++) {
    fmpz_set_si(fmpz_mat_entry(b, i, 0), next(in));
    for (long left = next(in); left > 0; left--) {
      long j = next(in);
      fmpz_set_si(fmpz_mat_entry(A, i, j), next(in));
    }
  }
  if (!fmpz_mat_solve(x, denominator, A, b)) return 1;
  fmpq_set_fmpz_frac(first, fmpz_mat_entry(x, 0, 0), denominator);
  fmpq_print(first);
  return 0;
}
