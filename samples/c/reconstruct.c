/* Reconstructs a plain 2D NMRPipe file in this machine's byte order: reconstruct IN.ft1 NUSLIST GRID OUT.ft1 */
#include <stdio.h>
#include <stdlib.h>

#include "fidnet.h"

enum { HEADER = 512, SIZE = 99, SPECNUM = 219, F1_TDSIZE = 387, F1_APOD = 428 };

static void require(int holds, const char *message) {
    if (!holds) {
        fprintf(stderr, "error: %s\n", message);
        exit(2);
    }
}

static void *allocate(int rows, int columns) {
    void *memory = rows > 0 && columns > 0 ? calloc((size_t)rows * (size_t)columns, sizeof(float)) : NULL;
    require(memory != NULL, "a size is not positive, or memory ran out");
    return memory;
}

/* NMRPipe stores a FID down a column, and fidnet takes it along a row. Frees its input. */
static float *transpose(float *values, int rows, int columns) {
    float *turned = allocate(rows, columns);
    for (size_t i = 0; i < (size_t)rows * (size_t)columns; i++) {
        turned[i % (size_t)columns * (size_t)rows + i / (size_t)columns] = values[i];
    }
    free(values);
    return turned;
}

int main(int argc, char **argv) {
    require(argc == 5, "usage: reconstruct IN.ft1 NUSLIST GRID OUT.ft1");
    float header[HEADER];
    FILE *in = fopen(argv[1], "rb"), *list = fopen(argv[2], "r");
    require(in != NULL && list != NULL && fread(header, sizeof header, 1, in) == 1, "cannot read the inputs");
    int fids = (int)header[SIZE], count = (int)header[SPECNUM], grid = atoi(argv[3]);

    float *measured = allocate(2 * count, fids), *full = allocate(fids, 2 * grid);
    int32_t *schedule = allocate(count, 1);
    require(fread(measured, sizeof(float) * 2 * (size_t)count, (size_t)fids, in) == (size_t)fids, "the data are truncated");
    for (int i = 0; i < count; i++) {
        require(fscanf(list, "%d", &schedule[i]) == 1, "the schedule is too short");
    }
    fclose(in);
    fclose(list);
    measured = transpose(measured, 2 * count, fids);

    fidnet_model *model;
    int32_t status = fidnet_open("nus", NULL, NULL, 0, &model);
    if (status == FIDNET_OK) {
        status = fidnet_reconstruct(model, measured, fids, schedule, count, grid, full);
    }
    require(status == FIDNET_OK, fidnet_last_error());
    fputs(fidnet_last_warnings(), stderr);
    fidnet_close(model);

    full = transpose(full, fids, 2 * grid);
    header[SPECNUM] = header[F1_TDSIZE] = header[F1_APOD] = (float)grid;
    FILE *out = fopen(argv[4], "wbx");
    require(out != NULL, "cannot create the output; it must not exist yet");
    require(fwrite(header, sizeof header, 1, out) == 1 && fwrite(full, sizeof(float) * 2 * (size_t)grid, (size_t)fids, out) == (size_t)fids && fclose(out) == 0,
            "cannot write the output");
    free(measured);
    free(schedule);
    free(full);
    return 0;
}
