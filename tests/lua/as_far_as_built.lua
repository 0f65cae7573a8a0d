-- Runs a test or an example in a build that lacks optional libraries. If it stops for want of one,
-- the rest of it counts as skipped, and the cases before that still count.
local check = require "check"

local path = table.remove(arg, 1)
arg[0] = path -- luacheck: ignore
local ok, message = xpcall(dofile, debug.traceback, path)
if not ok then
  check.record("the rest of the file", message)
  check.done()
end
