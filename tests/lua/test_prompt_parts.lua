-- The prompt's locals, completion, printing and history, without a terminal.
local check = require "check"
local completion = require "polywg.completion"
local history = require "polywg.history"
local inspect = require "polywg.inspect"
local new_scope = require "polywg.scope"
local wg = require "polywg"

-- Runs the entries, of which all but the last may fail, and gives the last one's values as text.
local function after(...)
  local scope, results = new_scope(), nil
  for _, entry in ipairs { ... } do
    results = table.pack(pcall(assert(scope:load(entry .. "\n", "=entry"))))
  end
  assert(results[1], results[2])
  for i = 2, results.n do
    results[i] = tostring(results[i])
  end
  return table.concat(results, " ", 2, results.n)
end

check.case("locals last, in every form", function()
  check.equal(after("local a, b = 1, 2 local c", "c = a + b", "return c, _G.c"), "3 nil")
  check.equal(after("local function f(n) return n < 2 and 1 or n * f(n - 1) end", "return f(4)"),
    "24")
  check.equal(after("local a <const>, b <close> = 1 local c<const>=3", "return a, b, c"), "1 nil 3")
  check.equal(after("local a <const> b = nil -- local c", "return a"), "nil")
  check.equal(after("local a = 1 < 2 and 3 > 2 a = not a", "return a"), "false")
  check.equal(after("local a = ('x'):rep(2) .. [=[ local ]] ]=] .. '\\' end' return 0", "return a"),
    "xx local ]] ' end")
  check.equal(after("local a = 1e-1 --[[ do\n]] ; local b = 0x10", "return a, b"), "0.1 16")
  check.equal(after("local _ENV = { a = 7 }", "return a"), "7")
end)

check.case("inner locals do not last", function()
  check.equal(after("do local a = 1 end for b = 1, 2 do local c = b end repeat local d = 1 until d",
    "local f = function() local e = 1 end", "return a, b, c, d, e"), "nil nil nil nil nil")
end)

check.case("locals are the variables that they are in a script", function()
  check.equal(after("local n = 0 function bump() n = n + 1 end", "bump() n = n * 5", "bump()",
    "return n"), "6")
  check.equal(after("local x = 1", "local function f() return x end", "local x = x + 1",
    "return f(), x"), "1 2")
  check.equal(after("local type, table = 1, 2", "return require 'polywg'.mesh.box{}:info().dim"),
    "3")
end)

check.case("locals outlast a later error, and an error in their value keeps the old", function()
  check.equal(after("local a = 1; a = 2; error(); local b = 3", "local a = error()", "return a, b"),
    "2 nil")
  check.raises(function() after("local a = 1\nlocal b <const> = 2\nerror 'x'") end, "entry:3: x")
end)

check.case("there may be more locals than a function can have", function()
  local entries = {}
  for i = 1, 500 do
    entries[i] = ("local v%d = (v%d or 0) + 1"):format(i, i - 1)
  end
  entries[501] = "return v500"
  check.equal(after(table.unpack(entries)), "500")
end)

local mesh = wg.mesh.rectangle {}
local trap = setmetatable({}, { __index = function() error "completion ran user code" end })
local VALUES = { wg = wg, help = wg.help, grid = mesh, grids = { mesh }, trap = trap,
  system = wg.space(mesh):assemble() }

local function paths(pattern)
  return ({ ["m*"] = { "maps/" }, ["maps/*"] = { "maps/é.msh", "maps/è.msh" } })[pattern] or {}
end

for text, expected in pairs {
  ["gr"] = "id",
  ["x = wg.me"] = "sh",
  ["print(grid:agg"] = "lomerate",
  ["grids[1]:extr"] = "ude",
  ["func"] = "tion",
  ["('a'):upp"] = "er",
  ["wg.solve{ deg"] = "ree = ",
  ["wg.solve({\n  mesh = wg.mesh.box{ n = 2 }, -- {\n  sou"] = "rce = ",
  ["wg.solve{ mesh = wg.mesh.box{ ce"] = "lls = ",
  ["wg.solve{ degree = 1, deg"] = "",
  ["wg.solve{ mesh = gr"] = "id",
  ["wg.convergence{ dirich"] = "let = ",
  ["system:solve{ diff"] = "",
  ["wg.space(grid):project('x', { q"] = "uadrature = ",
  ["wg.solve{ mesh = grid }:errors{ exa"] = "ct = ",
  ["grid:refine():info().boundary_"] = "measure",
  ["wg.mesh.box{ cells = 'w"] = "edge'",
  ['help "sol:bal'] = 'ance"',
  ['wg.mesh.read "m'] = "aps/",
  ['wg.mesh.read("maps/'] = "",
  ['grid:mark_region("m'] = "",
  ["trap.a.b"] = "",
  ["-- wg.me"] = "",
  ["1e"] = "",
  ["}) wg.me"] = "sh",
} do
  check.case("completing " .. text, function()
    check.equal(completion.of(text, VALUES, paths), expected)
  end)
end

check.case("candidates", function()
  local function listed(text)
    return table.concat(select(2, completion.of(text, VALUES, paths)), " ")
  end
  check.equal(listed "wg.domain.rectangle{ to = {1, 2}, ", "from name")
  check.equal(listed 'wg.mesh.read "maps/', "è.msh é.msh")
end)

check.case("tables print readably", function()
  local cycle = { 1.5, "a\n\"", b = {}, ["end"] = true, [7] = print }
  cycle.self = cycle
  check.equal(inspect(cycle, 100),
    [[{ 1.5, "a\n\"", [7] = <function>, b = {}, ["end"] = true, self = <cycle> }]])
  check.equal(inspect({ a = { 1000, 2000, 3000, 4000 }, b = 1 }, 20),
    "{\n  a = {\n    1000, 2000,\n    3000, 4000,\n  },\n  b = 1,\n}")
  check.equal(inspect({ mesh }, 200), "{ <" .. tostring(mesh) .. "> }")
  assert(inspect(wg.mesh.box, 80):find "^wg.mesh.box{n, cells")
end)

check.case("large tables are cut short", function()
  local long, wide = {}, {}
  for i = 1, 5000 do
    long[i] = i
  end
  assert(inspect(long, 80):find "100,%s+%.%.%. 4900 more")
  for _ = 1, 10 do
    wide = { table.unpack(setmetatable({}, { __index = function() return wide end }), 1, 100) }
  end
  check.below(#inspect(wide, 80), 50000)
end)

check.case("the history keeps whole entries, and only the latest", function()
  local path = check.write_file("history", ("old\n"):rep(2500))
  history.append(path, "do\n\n\tx = '\\'\nend")
  for _ = 1, 2 do
    local entries = history.load(path)
    check.equal(#entries, 1000)
    check.equal(entries[1000], "do\n\n\tx = '\\'\nend")
  end
  check.below(#check.read_file(path), 5000)
  history.append("no/such/folder", "x")
  check.equal(#history.load "no/such/folder", 0)
end)

check.done()
