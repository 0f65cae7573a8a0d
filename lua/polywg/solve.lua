-- The stages from a mesh to a solution, and wg.solve over them.
local conditions = require "polywg.conditions"
local core = require "polywg.core"
local data = require "polywg.data"
local options = require "polywg.options"

local solve = {}
local Space, System = core.Space.__index, core.System.__index

local DEGREE = options.kind("a whole number from 0 to 6 in 2D, or to 4 in 3D",
  options.integer(0, 6).accepts)

local SOLVE_OPTIONS = {
  source = data.kind,
  dirichlet = data.kind,
  neumann = data.kind,
  robin = data.kind,
  quadrature = data.quadrature,
  solver = options.choice("auto", "direct", "cg", "petsc"),
  petsc = options.of_type "string",
}

local ASSEMBLE_OPTIONS = options.merged(SOLVE_OPTIONS,
  { diffusion = data.kind, reaction = data.kind })

solve.OPTIONS = options.merged(ASSEMBLE_OPTIONS,
  { mesh = options.required(options.object "mesh"), degree = DEGREE })

---The engine takes PETSc's options as part of the solver's name.
---@param given {solver?: string, petsc?: string}
---@return string?
function solve.solver_of(given)
  if not given.petsc then
    return given.solver
  elseif given.solver and given.solver ~= "petsc" and given.solver ~= "auto" then
    options.fail('option \'petsc\' is for solver = "petsc", not "%s"', given.solver)
  end
  return "petsc " .. given.petsc
end

---@param mesh polywg.Mesh
---@param degree? integer k; 1 by default
---@return polywg.Space
function solve.space(mesh, degree)
  options.check_value("wg.space", "the first argument", mesh, options.object "mesh")
  options.check_value("wg.space", "degree", degree == nil and 1 or degree, DEGREE)
  return core.space(mesh, degree or 1)
end

---@param count? integer
---@return integer
function solve.threads(count)
  if count ~= nil then
    options.check_value("wg.threads", "the count", count, options.integer(1, 1 << 20))
  end
  return core.threads(count)
end

---@param f polywg.Datum
---@param given? {quadrature?: integer}
---@return polywg.Solution
function Space:project(f, given)
  local dim = Space.info(self).dim
  given = options.check("space:project", given, { quadrature = data.quadrature })
  return core.project(self, data.prepare("space:project: the argument", f, dim), given.quadrature)
end

---The source, boundary values and solver given here are the defaults of system:solve.
---@param given? table
---@return polywg.System
function Space:assemble(given)
  local dim = Space.info(self).dim
  given = options.check("space:assemble", given, ASSEMBLE_OPTIONS)
  local defaults = {
    dim = dim,
    source = given.source and data.prepare("source", given.source, dim),
    conditions = conditions.of_assembly(given, dim),
    quadrature = given.quadrature,
    solver = solve.solver_of(given),
  }
  return core.assemble(self, {
    diffusion = given.diffusion and data.prepare_diffusion(given.diffusion, dim),
    reaction = given.reaction and data.prepare("reaction", given.reaction, dim),
    conditions = defaults.conditions,
    quadrature = given.quadrature,
  }, defaults)
end

---@param given? table
---@return polywg.Solution
function System:solve(given)
  local defaults = core.system_notes(self)
  given = options.check("system:solve", given, SOLVE_OPTIONS)
  return core.solve(self, {
    source = given.source and data.prepare("source", given.source, defaults.dim) or defaults.source,
    conditions = conditions.updated(defaults.conditions, given, defaults.dim),
    quadrature = given.quadrature or defaults.quadrature,
  }, solve.solver_of(given) or defaults.solver or "auto")
end

-- A factor can take gigabytes, so a system can be given back at once.
System.close, core.System.__close = core.System.__gc, core.System.__gc

---Solves -div(a grad u) + c u = f.
---@param given table
---@return polywg.Solution
function solve.solve(given)
  local problem = options.merged(options.check("wg.solve", given, solve.OPTIONS))
  local space = solve.space(problem.mesh, problem.degree)
  problem.mesh, problem.degree = nil, nil
  local system <close> = space:assemble(problem)
  return system:solve()
end

---@param self polywg.Space
---@return string
function core.Space.__tostring(self)
  local info = self:info()
  return ("%dD space of degree %d: %d cells with %d unknowns each, %d faces with %d"):format(
    info.dim, info.degree, info.cells, info.per_cell, info.faces, info.per_face)
end

---@param self polywg.System
---@return string
function core.System.__tostring(self)
  local open, info = pcall(self.info, self)
  return open and ("system: %d unknowns, %.3g MB"):format(info.unknowns, info.bytes / 1e6)
    or "closed system"
end

return solve
