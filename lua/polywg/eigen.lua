-- wg.eigen: the lowest eigenvalues and their modes.
local core = require "polywg.core"
local data = require "polywg.data"
local options = require "polywg.options"
local prepare_problem = require "polywg.problem"
local solve = require "polywg.solve"

local KNOWN = options.merged(solve.OPTIONS, {
  count = options.integer(1, 2000000000),
  capacity = data.kind,
  solver = options.choice("auto", "direct"),
})
KNOWN.petsc = nil

---Solves -div(a grad u) + c u = lambda capacity u.
---@param given table
---@return number[] values
---@return polywg.Solution[] modes
return function(given)
  given = options.check("wg.eigen", given, KNOWN)
  local space = solve.space(given.mesh, given.degree)
  return core.eigen(space, prepare_problem(given, space:info().dim), given.count or 1)
end
