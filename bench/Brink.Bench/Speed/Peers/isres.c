/* NLopt's ISRES on Schwefel's problem 2.40, with its default population. Prints the evaluations and their CPU seconds. */
#include <nlopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double objective(unsigned n, const double *x, double *gradient, void *data)
{
    return -(x[0] + x[1] + x[2] + x[3] + x[4]);
}

static double budget(unsigned n, const double *x, double *gradient, void *data)
{
    return 10 * x[0] + 11 * x[1] + 12 * x[2] + 13 * x[3] + 14 * x[4] - 50000;
}

int main(int argc, char **argv)
{
    double x[5] = {250, 250, 250, 250, 250}, best;
    nlopt_opt search = nlopt_create(NLOPT_GN_ISRES, 5);
    nlopt_srand(1);
    nlopt_set_lower_bounds1(search, 0);
    nlopt_set_upper_bounds1(search, 10000); /* ISRES needs a box; this one holds the feasible region. */
    nlopt_set_min_objective(search, objective, NULL);
    nlopt_add_inequality_constraint(search, budget, NULL, 0);
    nlopt_set_maxeval(search, argc > 1 ? atoi(argv[1]) : 100000);

    clock_t start = clock();
    if (nlopt_optimize(search, x, &best) < 0)
        return 1;
    printf("%d %.6f\n", nlopt_get_numevals(search), (double)(clock() - start) / CLOCKS_PER_SEC);
    nlopt_destroy(search);
    return 0;
}
