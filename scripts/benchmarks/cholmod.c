/* CHOLMOD's side of a case: cholmod MATRIX ORDERING times ordering, factoring and one solve.
 * `cholmod dgemm` gives the rate of the same BLAS. */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <suitesparse/cholmod.h>

void dgemm_(const char *, const char *, const int *, const int *, const int *, const double *,
            const double *, const int *, const double *, const int *, const double *, double *,
            const int *, size_t, size_t);

static int time_dgemm(cholmod_common *common) {
    const int n = 2400;
    const double one = 1;
    const double *a = cholmod_l_ones(n, n, CHOLMOD_REAL, common)->x;
    double *c = cholmod_l_ones(n, n, CHOLMOD_REAL, common)->x, best = 0;
    for (int run = 0; run < 3; run++) {
        const double start = omp_get_wtime();
        dgemm_("N", "T", &n, &n, &n, &one, a, &n, a, &n, &one, c, &n, 1, 1);
        const double rate = 2e-9 * n * n * n / (omp_get_wtime() - start);
        best = rate > best ? rate : best;
    }
    printf("rate %g\n", best);
    return EXIT_SUCCESS;
}

static int time_solve(cholmod_sparse *matrix, const char *ordering, cholmod_common *common) {
    cholmod_dense *load = cholmod_l_ones(matrix->nrow, 1, CHOLMOD_REAL, common);
    common->nmethods = 1;
    common->method[0].ordering = strcmp(ordering, "amd") == 0     ? CHOLMOD_AMD
                                 : strcmp(ordering, "metis") == 0 ? CHOLMOD_METIS
                                                                  : CHOLMOD_NESDIS;
    const double start = omp_get_wtime();
    cholmod_factor *factor = cholmod_l_analyze(matrix, common);
    const double analysed = omp_get_wtime();
    cholmod_l_factorize(matrix, factor, common);
    const double factored = omp_get_wtime();
    if (common->status != CHOLMOD_OK || !cholmod_l_solve(CHOLMOD_A, factor, load, common))
        return EXIT_FAILURE;
    printf("seconds %g\nfactor %g\noperations %g\n", omp_get_wtime() - start, factored - analysed,
           common->fl);
    return EXIT_SUCCESS;
}

int main(int count, char **words) {
    cholmod_common common;
    cholmod_l_start(&common);
    if (count < 3)
        return time_dgemm(&common);
    FILE *file = fopen(words[1], "r");
    if (!file)
        return EXIT_FAILURE;
    cholmod_sparse *matrix = cholmod_l_read_sparse(file, &common);
    fclose(file);
    return matrix ? time_solve(matrix, words[2], &common) : EXIT_FAILURE;
}
