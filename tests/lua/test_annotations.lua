-- The annotations for the language server are valid Lua, with the module's names and their types.
local check = require "check"
local manual = require "polywg.manual"

assert(loadfile(check.root .. "/scripts/annotations.lua")) "polywg.lua"
local text = check.read_file "polywg.lua"

check.case("they declare every name of the manual", function()
  local globals = {}
  check.equal(assert(load(text, "=annotations", "t", globals))(), globals.wg)
  check.equal(globals.help, globals.wg.help)
  for _, entry in ipairs(manual.entries) do
    assert(text:find("\nfunction " .. entry.name .. "(", 1, true)
      or text:find("\n" .. entry.name .. " = ", 1, true), entry.name)
  end
end)

check.case("every type that they use is declared, once", function()
  local declared = {}
  for kind, name in text:gmatch "%-%-%-@(%a+) (polywg%.%w+)" do
    if kind == "class" or kind == "alias" then
      assert(not declared[name], name)
      declared[name] = true
    end
  end
  for name in text:gmatch "polywg%.%u%w*" do
    assert(declared[name], name)
  end
end)

check.case("options, parameters and results have their types", function()
  for _, part in ipairs {
    "---@class polywg.SolveOptions\n---@field mesh polywg.Mesh #",
    "---@field n? integer|integer[] #",
    '---@field cells? string|"hexahedron"|"wedge"',
    "---@param options polywg.SolveOptions\n---@return polywg.Solution\nfunction wg.solve(options)",
    "---@param options? polywg.MeshBoxOptions",
    "---@param z? number\n---@return number?\nfunction sol:value(x, y, z)",
    "---@return polywg.MeshInfoResult\nfunction mesh:info()",
  } do
    assert(text:find(part, 1, true), part)
  end
end)

check.done()
