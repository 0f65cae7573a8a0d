-- wg.evolve: the times of the steps, the files and the user's function. The engine takes the steps.
local core = require "polywg.core"
local data = require "polywg.data"
local options = require "polywg.options"
local prepare_problem = require "polywg.problem"
local solve = require "polywg.solve"

core.Evolution.__close, core.Series.__close = core.Evolution.__gc, core.Series.__gc

local KNOWN = options.merged(solve.OPTIONS, {
  initial = data.kind,
  capacity = data.kind,
  start = options.number,
  time = options.required(options.either(options.number,
    options.list("a list of them", options.number))),
  steps = options.required(options.integer(1, 1000000000)),
  scheme = options.choice("sdirk4", "euler"),
  on_step = options.of_type "function",
  output = options.of_type "string",
  every = options.integer(1),
  write = options.of_type "table",
})

---@param given table
---@return number[] ends of the intervals, with the start at index 0
local function intervals_of(given)
  local ends = options.merged(type(given.time) == "table" and given.time or { given.time })
  ends[0] = given.start or 0
  if #ends == 0 then
    options.fail("wg.evolve: option 'time' is an empty list")
  end
  for i = 1, #ends do
    if ends[i] <= ends[i - 1] then
      options.fail("wg.evolve: option 'time' must %s, but %s is not after %s",
        i == 1 and "be later than the start" or "rise", ends[i], ends[i - 1])
    end
  end
  return ends
end

---Each time is worked out afresh, so that round-off does not pile up.
---@param ends number[]
---@param steps integer in each interval
---@param step integer
---@return number
local function time_after(ends, steps, step)
  local from, within = ends[step // steps] + 0.0, step % steps
  return within == 0 and from or from + (ends[step // steps + 1] - from) * within / steps
end

---Solves capacity du/dt - div(a grad u) + c u = f.
---@param given table
---@return polywg.Solution last
---@return {steps: integer, factorizations: integer} work
return function(given)
  given = options.merged(options.check("wg.evolve", given, KNOWN))
  local ends, space = intervals_of(given), solve.space(given.mesh, given.degree)
  local dim, steps = space:info().dim, math.tointeger(given.steps)
  local problem = prepare_problem(given, dim, data.in_time)
  local initial = data.in_time(data.prepare("initial", given.initial or 0, dim), dim)
  local series <close> = given.output and core.series(given.output)
  local step, last, work, warned = -1, nil, nil, {}

  local function write(state)
    state:write(core.series_next_path(series), given.write)
    core.series_add(series, state:info().time)
  end

  local function next_time(state, factorizations, warning)
    step = step + 1
    last, work = state, { steps = step, factorizations = factorizations }
    local subject = warning and (warning:find "^PETSc" and "options" or "accuracy")
    if subject and not warned[subject] then
      warned[subject] = true
      warn(warning)
    end
    local is_due = step % (given.every or 1) == 0
    if series and is_due then
      write(state)
    end
    local is_stopped = step > 0 and given.on_step
      and given.on_step(state, time_after(ends, steps, step), step) == false
    if not is_stopped and step < steps * #ends then
      core.note_round("step", step + 1, steps * #ends, true)
      return time_after(ends, steps, step + 1)
    elseif series and not is_due then
      write(state)
    end
  end

  core.evolve(space, problem, initial, ends[0], given.scheme or "sdirk4",
    solve.solver_of(given) or "auto", next_time)
  if series then
    core.series_flush(series)
  end
  return last, work
end
