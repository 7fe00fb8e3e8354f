/* Tests the C interface as a C host meets it. It writes only in the current folder. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fidnet.h"

enum { FIDS = 4000, FEW = 12, COUNT = 24, GRID = 96 };
static float measured[FIDS][COUNT][2];
static int32_t schedule[COUNT];
static int failures;

#define CHECK(holds) ((holds) ? (void)0 : (void)(failures++, printf("line %d: %s: %s\n", __LINE__, #holds, fidnet_last_error())))
#define REFUSED(call, words) CHECK((call) == FIDNET_INPUT_FAULT && strstr(fidnet_last_error(), words))

static double line(int fid, int point, int part) {
    double height = exp(-pow((fid % FEW - 6) / 2.0, 2)) * exp(-0.02 * point);
    return height * (part ? sin(0.9 * point) : cos(0.9 * point));
}

/* Cancels once work is under way. */
static int32_t stop_midway(void *context, double share) {
    *(double *)context = share;
    return share > 0;
}

static void test_cancelling(fidnet_model *model) {
    fidnet_options options;
    fidnet_result *result = NULL;
    double last = -1;
    CHECK(fidnet_options_init(&options, sizeof options) == FIDNET_OK);
    options.progress = stop_midway;
    options.context = &last;
    CHECK(fidnet_reconstruct_series(model, measured[0][0], 1, FIDS, schedule, COUNT, GRID, &options, &result) == FIDNET_CANCELLED);
    CHECK(result == NULL && last > 0 && last < 1);
}

static void test_result(fidnet_model *model) {
    static float fids[FEW][GRID][2];
    fidnet_result *result = NULL;
    fidnet_summary summary = {.size = sizeof summary};
    int32_t shape[4];
    const char *report = NULL;
    CHECK(fidnet_reconstruct_series(model, measured[0][0], 1, FEW, schedule, COUNT, GRID, NULL, &result) == FIDNET_OK);
    CHECK(fidnet_result_copy(result, FIDNET_FIDS, fids[0][0], FEW * GRID * 2) == FIDNET_OK);
    for (int point = 0; point < GRID; point++) CHECK(fabs(fids[6][point][1] - line(6, point, 1)) < 0.05);
    CHECK(fidnet_result_summary(result, &summary) == FIDNET_OK);
    CHECK(summary.is_whole && summary.axes == 1 && fabs(summary.p0[0]) < 3 && summary.error_to_signal < 0.1);
    CHECK(fidnet_result_shape(result, FIDNET_ERRORS, shape) == FIDNET_OK && shape[1] == FEW && shape[3] == 256);
    CHECK(fidnet_result_report(result, &report) == FIDNET_OK && strstr(report, "\"fidnet-report\""));

    REFUSED(fidnet_result_copy(result, FIDNET_FIDS, fids[0][0], 7), "holds 7 values");
    REFUSED(fidnet_result_copy(result, FIDNET_FIDS, NULL, FEW * GRID * 2), "NULL");
    REFUSED(fidnet_result_shape(result, 9, shape), "not a part");
    REFUSED(fidnet_result_shape(result, FIDNET_FIDS, NULL), "NULL");
    REFUSED(fidnet_result_summary(result, NULL), "NULL");
    REFUSED(fidnet_result_report(result, NULL), "NULL");
    summary.size = 3;
    REFUSED(fidnet_result_summary(result, &summary), "size of 3");
    fidnet_result_free(result);
    fidnet_result_free(result);
    REFUSED(fidnet_result_warnings(result, &report), "has been freed");
}

static void test_bad_arguments(fidnet_model *model) {
    const float *values = measured[0][0];
    const char *none[] = {NULL}, *missing[] = {"missing.ft1"};
    fidnet_outputs outputs = {.size = sizeof outputs, .spectrum = "never.ft2"};
    fidnet_options blank = {0};
    fidnet_result *result = NULL;
    fidnet_model *other = NULL;
    REFUSED(fidnet_open("nus", NULL, NULL, 0, NULL), "NULL");
    REFUSED(fidnet_open("cosy", NULL, NULL, 0, &other), "not a task");
    REFUSED(fidnet_open("nus", NULL, "cuda", 0, &other), "Cannot use cuda");
    REFUSED(fidnet_options_init(NULL, sizeof blank), "address");
    REFUSED(fidnet_options_init(&blank, 8), "size of 8");
    REFUSED(fidnet_reconstruct(NULL, NULL, 1, NULL, 1, 1, NULL), "NULL");
    REFUSED(fidnet_reconstruct_series(NULL, values, 1, FEW, schedule, COUNT, GRID, NULL, &result), "not open");
    REFUSED(fidnet_reconstruct_series(model, NULL, 1, FEW, schedule, COUNT, GRID, NULL, &result), "NULL");
    REFUSED(fidnet_reconstruct_series(model, values, 1, FEW, NULL, COUNT, GRID, NULL, &result), "NULL");
    REFUSED(fidnet_reconstruct_series(model, values, 1, FEW, schedule, COUNT, GRID, NULL, NULL), "NULL");
    REFUSED(fidnet_reconstruct_series(model, values, -1, -FEW, schedule, COUNT, GRID, NULL, &result), "not positive");
    REFUSED(fidnet_reconstruct_series(model, values, INT32_MAX, INT32_MAX, schedule, COUNT, GRID, NULL, &result), "2^31");
    REFUSED(fidnet_reconstruct_series(model, values, 1, FEW, schedule, COUNT, 10, NULL, &result), "outside the 10-point grid");
    REFUSED(fidnet_reconstruct_series(model, values, 1, FEW, schedule, COUNT, GRID, &blank, &result), "size of 8");
    REFUSED(fidnet_reconstruct_3d(model, values, FEW, schedule, 4, GRID, 0, NULL, &result), "grid_z");
    REFUSED(fidnet_decouple_planes(model, values, 1, FEW, COUNT, 3000, NULL, &result), "another task");
    REFUSED(fidnet_run_files(model, NULL, 1, &outputs, NULL, &result), "NULL");
    REFUSED(fidnet_run_files(model, none, 1, &outputs, NULL, &result), "NULL");
    REFUSED(fidnet_run_files(model, missing, 1, NULL, NULL, &result), "No output");
    REFUSED(fidnet_run_files(NULL, missing, 1, &outputs, NULL, &result), "no such file");
    CHECK(result == NULL);
}

static void test_first_decoupling_call(void) {
    static float doublet[FEW][256][2], singlet[FEW][256][2];
    fidnet_model *model = NULL;
    for (int i = 0; i < FEW * 256 * 2; i++) doublet[i / 512][i / 2 % 256][i % 2] = (float)(line(i / 512, i / 2 % 256, i % 2) * cos(3.14159 * 54 * (i / 2 % 256) / 1500));
    CHECK(fidnet_open("con", NULL, NULL, 0, &model) == FIDNET_OK);
    CHECK(fidnet_decouple(model, doublet[0][0], FEW, 256, 1500, singlet[0][0]) == FIDNET_OK);
    for (int point = 0; point < 256; point++) CHECK(fabs(singlet[6][point][0] - line(6, point, 0)) < 0.15);
    fidnet_close(model);
    REFUSED(fidnet_decouple(model, doublet[0][0], FEW, 256, 1500, singlet[0][0]), "not open");
}

int main(void) {
    fidnet_model *model = NULL;
    for (int entry = 0; entry < COUNT; entry++) {
        schedule[entry] = entry + entry * entry / 8;
        for (int i = 0; i < 2 * FIDS; i++) measured[i / 2][entry][i % 2] = (float)line(i / 2, schedule[entry], i % 2);
    }

    CHECK(fidnet_open("nus", NULL, NULL, 1, &model) == FIDNET_OK);
    test_cancelling(model);
    test_result(model);
    test_bad_arguments(model);
    test_first_decoupling_call();
    fidnet_close(model);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
