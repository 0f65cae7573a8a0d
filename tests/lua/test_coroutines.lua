-- The program has its own coroutine.resume and coroutine.wrap, for Ctrl-C. They act as Lua's do.
local check = require "check"

check.case("values pass both ways", function()
  local function echo(...) return select("#", coroutine.yield(...)), nil end
  local wrapped, thread = coroutine.wrap(echo), coroutine.create(echo)
  check.equal(select("#", wrapped(false, nil)), 2)
  check.equal(wrapped(1, 2, 3), 3)
  check.equal(select("#", coroutine.resume(thread)), 1)
  check.equal(select(2, coroutine.resume(thread, nil)), 1)
  check.equal(select(2, coroutine.resume(thread)), "cannot resume dead coroutine")
  check.raises(function() wrapped() end, "test_coroutines.lua:", "cannot resume dead coroutine")
end)

check.case("an error closes a wrapped coroutine, and keeps its value", function()
  local value, closed_with = {}, nil
  local _, raised = pcall(coroutine.wrap(function()
    local _ <close> = setmetatable({}, { __close = function(_, reason) closed_with = reason end })
    error(value)
  end))
  assert(raised == value and closed_with == value)
end)

check.case("misuse names the function", function()
  check.raises(function() coroutine.wrap(1) end, "bad argument #1 to 'wrap'")
  check.raises(function() coroutine.resume(1) end, "bad argument #1 to 'resume'")
end)

check.case("they nest deeply", function()
  local function nest(depth)
    return depth == 0 and 0 or 1 + coroutine.wrap(nest)(depth - 1)
  end
  check.equal(nest(180), 180)
end)

check.done()
