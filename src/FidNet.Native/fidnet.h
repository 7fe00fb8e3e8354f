/* FID-Net for C, C++, Java and Python hosts. Keep ONNX Runtime's library in the same folder as libfidnet. */
#ifndef FIDNET_H
#define FIDNET_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A loaded model. It serves any number of threads at once. */
typedef struct fidnet_model fidnet_model;

/* What every call returns. After a failure, fidnet_last_error says why, and no output has been written. */
enum { FIDNET_OK = 0, FIDNET_OTHER_FAULT = 1, FIDNET_INPUT_FAULT = 2 };

/* Loads a model. Strings are UTF-8.
 * task:    "nus", "hnca", "con", "ctcp" or "ca".
 * model:   a bundled model's name, the path of an exported .onnx file, or NULL for the task's default.
 * device:  "auto", "cpu", "cuda[:N]", "directml[:N]", or NULL for auto.
 * threads: CPU threads for each call, or 0 for all cores. */
int32_t fidnet_open(const char *task, const char *model, const char *device, int32_t threads, fidnet_model **opened);

/* Fills in a 2D NUS plane. The FIDs are neighbours along the transformed direct axis, and need no phasing.
 * measured: [fids][count][re, im], in the schedule's order.
 * schedule: count increments, counted from 0.
 * result:   [fids][grid][re, im], in the input's scale and phase. */
int32_t fidnet_reconstruct(fidnet_model *model, const float *measured, int32_t fids, const int32_t *schedule, int32_t count,
                           int32_t grid, float *result);

/* Turns multiplets into singlets. coupled and result are [fids][points][re, im], and sweep_width is in Hz. */
int32_t fidnet_decouple(fidnet_model *model, const float *coupled, int32_t fids, int32_t points, double sweep_width, float *result);

/* The calling thread's last failure, or "". It is valid until that thread's next call. */
const char *fidnet_last_error(void);

/* The warnings of the calling thread's last call, one to a line, or "". Show them to the user. Valid as above. */
const char *fidnet_last_warnings(void);

/* Frees a model, which no call may be using. NULL, or a model already closed, is ignored. */
void fidnet_close(fidnet_model *model);

#ifdef __cplusplus
}
#endif

#endif
