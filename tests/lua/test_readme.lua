-- The README's script prints what the README says it does.
local check = require "check"

check.case("the first script", function()
  local readme = check.read_file(check.root .. "/README.md")
  local script, output = readme:match "```lua(.-)```%s+([^\n]*)"
  local printed
  local scope = { require = require, print = function(value) printed = tostring(value) end }
  assert(load(script, "=README", "t", scope))()
  check.equal(printed, output)
end)

check.done()
