-- wg.adapt: solve, estimate, mark and refine, until a tolerance or a limit is reached.
local core = require "polywg.core"
local data = require "polywg.data"
local inherit = require "polywg.inherit"
local manufactured = require "polywg.manufactured"
local options = require "polywg.options"
local report = require "polywg.report"
local solve = require "polywg.solve"

local adapt = {}

local DEFAULTS = { max_unknowns = 500000, max_steps = 200, fraction = 0.5 }

-- Multiples of the estimate's round-off. Below the first there is nothing left to refine; below the
-- second, a step that gains nothing shows that round-off has taken over.
local AT_ROUND_OFF, NEAR_ROUND_OFF = 4, 1000

local FRACTION = options.kind("a number above 0 and at most 1", function(value)
  return options.positive.accepts(value) and value <= 1
end)

local KNOWN = options.merged(solve.OPTIONS, {
  tolerance = options.positive,
  max_unknowns = options.integer(1),
  max_steps = options.integer(1),
  fraction = FRACTION,
  exact = data.kind,
  gradient = data.kind,
  on_step = options.of_type "function",
})

---@param shares number[]
---@param fraction? number
---@return integer[] cells from the largest share down
function adapt.mark(shares, fraction)
  options.check_value("wg.mark", "the shares", shares,
    options.list("a list of numbers", options.number))
  fraction = fraction == nil and DEFAULTS.fraction or fraction
  options.check_value("wg.mark", "the fraction", fraction, FRACTION)
  return core.mark_bulk(shares, fraction)
end

---@class polywg.Stage a problem on one mesh, and what is known of it
---@field problem table the options of wg.solve
---@field known? table those of sol:errors
---@field is_last? boolean it was refined only as far as max_unknowns allows
---@field solution polywg.Solution
---@field estimate number
---@field shares number[]
---@field round_off number

---With `exact`, the data that are missing come from it, as in wg.convergence.
---@param given table
---@return polywg.Stage
local function first_stage(given)
  local problem, exact = {}, given.exact
  for name in pairs(solve.OPTIONS) do
    problem[name] = given[name]
  end
  if not exact then
    return { problem = problem }
  elseif not given.source and type(exact) ~= "function" and not core.class_of(exact) then
    problem.source = manufactured { exact = exact, diffusion = given.diffusion,
      reaction = given.reaction, dim = given.mesh:info().dim }
  end
  if not (given.dirichlet or given.neumann or given.robin) then
    problem.dirichlet = data.is_named(exact) and data.by_region(exact) or exact
  end
  return { problem = problem, known = { exact = exact, gradient = given.gradient } }
end

---@param stage polywg.Stage
---@return polywg.Stage
local function solved(stage)
  stage.solution = solve.solve(stage.problem)
  stage.estimate, stage.shares, stage.round_off = core.estimate(stage.solution)
  return stage
end

---Refines the marked cells, or as many of the first of them as max_unknowns has room for. All new
---faces are counted as free, so the limit is never passed.
---@param stage polywg.Stage
---@param given table
---@return polywg.Stage? next solved; nil if there is no room
local function advance(stage, given)
  local mesh, info = stage.problem.mesh, stage.solution:info()
  local per_face = info.dim == 2 and info.degree + 2 or (info.degree + 2) * (info.degree + 3) // 2
  local room = (given.max_unknowns - info.unknowns) // per_face
  local marked, is_last = core.mark_bulk(stage.shares, given.fraction), false
  while room > 0 and #marked > 0 do
    local finer, parents = core.refine_graded(mesh, marked)
    local growth = finer:info().faces - mesh:info().faces
    if growth <= room then
      local heir = inherit({ problem = stage.problem, known = stage.known }, parents)
      heir.problem.mesh, heir.is_last = finer, is_last
      return solved(heir)
    end
    marked, is_last = table.move(marked, 1, math.floor(0.9 * #marked * room / growth), 1, {}), true
  end
end

---The order in the mean cell size. It is taken against a row of at most half the unknowns, as a
---single step may add too few for a steady figure.
---@param rows table<string, number>[] the earlier ones
---@param row table<string, number>
---@param key string
---@param dim integer
---@return number?
local function rate_of(rows, row, key, dim)
  for i = #rows, 1, -1 do
    local before = rows[i]
    if 2 * before.unknowns <= row.unknowns then
      local has_rate = before.unknowns > 0 and before[key] > 0 and row[key] > 0
      return has_rate and dim * math.log(before[key] / row[key], row.unknowns / before.unknowns)
        or nil
    end
  end
end

---@param rows table<string, number>[]
---@param stage polywg.Stage
local function add_row(rows, stage)
  local info = stage.solution:info()
  local row = options.merged(stage.known and stage.solution:errors(stage.known) or {},
    { step = #rows + 1, cells = info.cells, unknowns = info.unknowns, estimate = stage.estimate })
  row.estimate_rate = rate_of(rows, row, "estimate", info.dim)
  if stage.known then
    row.gradient_rate = rate_of(rows, row, "gradient", info.dim)
    row.effectivity = row.gradient > 0 and row.estimate / row.gradient or nil
  end
  rows[#rows + 1] = row
end

---@param has_errors boolean
---@return polywg.Report
local function new_history(has_errors)
  local columns = {
    { key = "step", format = "%d" },
    { key = "cells", format = "%d" },
    { key = "unknowns", format = "%d" },
    { key = "estimate", format = "%.4e" },
    { key = "estimate_rate", format = "%.2f", title = "rate" },
  }
  if has_errors then
    columns[#columns + 1] = { key = "gradient", format = "%.4e" }
    columns[#columns + 1] = { key = "gradient_rate", format = "%.2f", title = "rate" }
    columns[#columns + 1] = { key = "effectivity", format = "%.2f" }
    columns[#columns + 1] = { key = "l2", format = "%.4e" }
  end
  return report.new(columns, {},
    { x = "unknowns", y = { "estimate", has_errors and "gradient" or nil }, log = true })
end

---@param stage polywg.Stage the one in the last row
---@param history polywg.Report
---@param given table
---@return string? reason to stop there
local function reason_to_stop(stage, history, given)
  local row = history[#history]
  local is_stopped = given.on_step and given.on_step(stage.solution, options.merged(row),
    table.move(stage.shares, 1, #stage.shares, 1, {})) == false
  return given.tolerance and stage.estimate <= given.tolerance and "tolerance"
    or is_stopped and "on_step"
    or stage.estimate <= AT_ROUND_OFF * stage.round_off and "round_off"
    or stage.is_last and "max_unknowns"
    or #history >= given.max_steps and "max_steps"
    or nil
end

---A limit of memory or precision ends the loop; any other error is the caller's.
---@param given table
---@param history polywg.Report
---@return polywg.Stage best
---@return string reason
---@return string? failure the message of the step that hit a limit
local function loop(given, history)
  core.note_round("step", 1)
  local stage = solved(first_stage(given))
  while true do
    add_row(history, stage)
    local reason = reason_to_stop(stage, history, given)
    if reason then
      return stage, reason
    end
    core.note_round("step", #history + 1)
    core.hit_limit()
    local ok, following = pcall(advance, stage, given)
    if not ok and not core.hit_limit() then
      error(following, 0)
    elseif not ok then
      return stage, "limit", (following:gsub("^.-:%d+: ", ""):gsub("^mesh:refine_graded: ", ""))
    elseif not following or following.is_last and following.estimate >= stage.estimate then
      return stage, "max_unknowns"
    elseif following.estimate >= stage.estimate
      and stage.estimate <= NEAR_ROUND_OFF * stage.round_off then
      return stage, "round_off"
    end
    stage = following
  end
end

---@param history polywg.Report
---@param given table
---@param failure? string
---@return string? message if the caller did not get what was asked for
local function complaint(history, given, failure)
  local last = history[#history]
  local is_over = last.unknowns > given.max_unknowns
  local cause = ({
    max_unknowns = ("%s max_unknowns = %d"):format(
      is_over and "the first mesh is already beyond" or "refining further would pass",
      given.max_unknowns),
    max_steps = ("max_steps = %d is reached"):format(given.max_steps),
    round_off = "the error is down to round-off",
    limit = ("the next step failed (%s)"):format(failure),
  })[history.reason]
  if cause and (given.tolerance or failure or is_over) then
    return ("wg.adapt: %s, as %s; the best solution has an estimate of %.3g with %d unknowns")
      :format(given.tolerance and ("the tolerance %g was not met"):format(given.tolerance)
        or "it stopped early", cause, last.estimate, last.unknowns)
  end
end

---@param given table the options of wg.solve, with `tolerance` or `max_unknowns`
---@return polywg.Solution
---@return polywg.Report history with `converged`, `reason` and perhaps `message` beside its rows
function adapt.run(given)
  given = options.check("wg.adapt", given, KNOWN)
  if not (given.tolerance or given.max_unknowns or given.max_steps) then
    options.fail "wg.adapt: give 'tolerance', 'max_unknowns' or 'max_steps', to say when to stop"
  elseif given.gradient and not given.exact then
    options.fail "wg.adapt: option 'gradient' needs 'exact'"
  end
  given = options.merged(DEFAULTS, given)
  local history = new_history(given.exact ~= nil)
  local best, reason, failure = loop(given, history)
  history.converged, history.reason = reason == "tolerance", reason
  history.message = complaint(history, given, failure)
  if history.message then
    warn(history.message)
  end
  return best.solution, history
end

return adapt
