/* Numbered VTK files, and an index with their times that ParaView plays. Write a solution to
 * pwg_series_next_path, then call pwg_series_add. One thread at a time may use a series. */
#ifndef POLYWG_SERIES_H
#define POLYWG_SERIES_H

#include "polywg/status.h"

typedef struct pwg_series pwg_series;

/* "heat.pvd", "heat.vtu" and "heat" give heat_0000.vtu and so on, with the index heat.pvd.
 * "heat.vtk" gives heat_0000.vtk and so on, with the index heat.vtk.series.
 * "heat.pvtu" gives heat_0000.pvtu and so on, with the index heat.pvd. */
PWG_API pwg_status pwg_series_create(const char *path, pwg_series **series);

/* It is valid until the next call with this series. */
PWG_API const char *pwg_series_next_path(pwg_series *series);

/* Lists that file, at a later time than the last. A long index may lag behind by a twentieth. */
PWG_API pwg_status pwg_series_add(pwg_series *series, double time);

/* Brings the index up to date. Releasing does so too, but cannot report a failure. */
PWG_API pwg_status pwg_series_flush(pwg_series *series);
PWG_API void pwg_series_release(pwg_series *series);

#endif
