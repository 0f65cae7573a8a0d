/* The whole C interface. Data flows one way: mesh, space, system, solution, file. */
#ifndef POLYWG_POLYWG_H
#define POLYWG_POLYWG_H

#include "polywg/adapt.h"
#include "polywg/cells.h"
#include "polywg/cluster.h"
#include "polywg/domain.h"
#include "polywg/eigen.h"
#include "polywg/estimate.h"
#include "polywg/evolution.h"
#include "polywg/extrude.h"
#include "polywg/lambda.h"
#include "polywg/lua.h"
#include "polywg/mesh.h"
#include "polywg/mesh_io.h"
#include "polywg/plot.h"
#include "polywg/progress.h"
#include "polywg/series.h"
#include "polywg/solution.h"
#include "polywg/solve.h"
#include "polywg/system.h"
#include "polywg/threads.h"
#include "polywg/view.h"
#include "polywg/voronoi.h"
#include "polywg/warning.h"

#endif
