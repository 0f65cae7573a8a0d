-- wg.convergence: errors and rates over a sequence of meshes.
local core = require "polywg.core"
local data = require "polywg.data"
local manufactured = require "polywg.manufactured"
local options = require "polywg.options"
local report = require "polywg.report"
local solve = require "polywg.solve"

local NORMS = require("polywg.solution").NORMS

local KNOWN = options.merged(solve.OPTIONS, {
  meshes = options.required(options.list("a list of meshes", options.object "mesh")),
  exact = options.required(data.kind),
  gradient = data.kind,
})
KNOWN.mesh = nil

local COLUMNS = {
  { key = "cells", format = "%d" },
  { key = "unknowns", format = "%d" },
  { key = "h", format = "%.3g" },
}
for _, norm in ipairs(NORMS) do
  COLUMNS[#COLUMNS + 1] = { key = norm, format = "%.4e" }
  COLUMNS[#COLUMNS + 1] = { key = norm .. "_rate", format = "%.2f", title = "rate" }
end

---@param given table
---@param mesh polywg.Mesh
---@return table the options of wg.solve
local function problem_on(given, mesh)
  local problem = options.merged(given, { mesh = mesh })
  problem.meshes, problem.exact, problem.gradient = nil, nil, nil
  if not given.source and type(given.exact) == "function" then
    options.fail "wg.convergence: give 'source' too, as only an expression can be differentiated"
  end
  problem.source = given.source or manufactured {
    exact = given.exact,
    diffusion = given.diffusion,
    reaction = given.reaction,
    dim = mesh:info().dim,
  }
  if not (given.dirichlet or given.neumann or given.robin) then
    problem.dirichlet = data.is_named(given.exact) and data.by_region(given.exact) or given.exact
  end
  return problem
end

---The size is the mean one, which is steadier than the largest on unstructured meshes.
---@param row table<string, number>
---@param before table<string, number>
---@param dim integer
local function add_rates(row, before, dim)
  local refinement = math.log(row.cells / before.cells) / dim
  for _, norm in ipairs(NORMS) do
    if refinement ~= 0 and row[norm] > 0 and before[norm] > 0 then
      row[norm .. "_rate"] = math.log(before[norm] / row[norm]) / refinement
    end
  end
end

---@param given table the options of wg.solve, with `meshes`, `exact` and `gradient` for `mesh`
---@return polywg.Report
return function(given)
  given = options.merged(options.check("wg.convergence", given, KNOWN))
  local rows = {}
  for i, mesh in ipairs(given.meshes) do
    core.note_round("mesh", i, #given.meshes)
    local info, sol = mesh:info(), solve.solve(problem_on(given, mesh))
    rows[i] = options.merged(sol:errors { exact = given.exact, gradient = given.gradient },
      { cells = info.cells, unknowns = sol:info().unknowns, h = info.h,
        mean_h = (info.measure / info.cells) ^ (1 / info.dim) })
    if i > 1 then
      add_rates(rows[i], rows[i - 1], info.dim)
    end
  end
  return report.new(COLUMNS, rows, { x = "mean_h", y = NORMS, log = true })
end
