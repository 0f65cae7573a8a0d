-- The options of a whole problem, in the form that the engine takes.
local conditions = require "polywg.conditions"
local data = require "polywg.data"

---@param given table checked options
---@param dim integer
---@param finish? fun(prepared: any, dim: integer): any applied to each datum
---@return table
return function(given, dim, finish)
  finish = finish or function(prepared) return prepared end
  local problem = { quadrature = given.quadrature, conditions = conditions.of_assembly(given, dim) }
  for _, name in ipairs { "source", "reaction", "capacity" } do
    problem[name] = given[name] and finish(data.prepare(name, given[name], dim), dim)
  end
  problem.diffusion = given.diffusion and data.prepare_diffusion(given.diffusion, dim)
  for i, entry in ipairs(problem.diffusion or {}) do
    problem.diffusion[i] = finish(entry, dim)
  end
  for _, condition in ipairs(problem.conditions) do
    condition.value, condition.alpha = finish(condition.value, dim), finish(condition.alpha, dim)
  end
  return problem
end
