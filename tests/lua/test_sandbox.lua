-- A string datum sees its variables and `math`, and nothing else, and it ends.
local check = require "check"
local wg = require "polywg"

local space = wg.space(wg.mesh.rectangle { n = 1 }, 0)

local function mean(text)
  return space:project(text):integral()
end

local function refused(cause, texts)
  for _, text in ipairs(texts) do
    check.case(text:sub(1, 60), function()
      check.raises(function() mean(text) end, cause)
    end)
  end
end

refused("unknown name", {
  "os.time()", "io.stdout and 1", "_G and 1", "load and 1", "require and 1", "wg and 1",
  "string and 1", "debug and 1", "getmetatable(_ENV) and 1", "_ENV.print and 1", "pcall and 1",
  "#math.type(x):rep(9)", "randomseed(1)",
})

refused("may not hold a string", {
  "#('a'):rep(9)", '("").dump and 1', "#([[a]]):rep(9)", "#([==[a]==]):rep(9)", "#(1 .. 2):rep(9)",
  "1 -- --[[\n + #('a'):rep(9) -- ]]", "1 -- a\r + #('a'):rep(9)", "--[=[ ]] ]=] #('a'):rep(9)",
  "#('--'):rep(9)",
})

refused("limited to 1000000 steps", {
  "(function() while true do end end)()",
  "(function(f) return f(f) end)(function(f) return f(f) end)",
  "(function() local a = {} for i = 1, huge do a[i] = {} end end)()",
})

refused("the limit of 200 levels", {
  ("("):rep(100000) .. "x" .. (")"):rep(100000), ("- "):rep(100000) .. "x",
  ("sin("):rep(100000) .. "x" .. (")"):rep(100000), ("x^"):rep(100000) .. "x",
  ("{"):rep(100000) .. ("}"):rep(100000),
})

refused("is not a Lua expression", { "1; os.exit()", "1 end os.exit()", "\27Lua" })

check.case("loops, tables and comments work", function()
  local sum = "(function() local s = 0 for i = 1, 1e5 do s = s + x end return s end)()"
  check.near(mean(sum), 5e4, 1e-9)
  check.near(mean "({ 2, 4 })[1] * x -- the plate's \"west\" side...", 1, 1e-14)
  check.near(mean "--[[ it's ]] ({ y })[1]", 0.5, 1e-14)
end)

check.case("what an expression changes is its own", function()
  check.near(mean "(function() math.pi, leaked = 3, 1 return pi end)()", 3, 1e-14)
  check.near(mean "({ pi })[1]", 4 * math.atan(1), 1e-14)
  check.equal(math.pi, 4 * math.atan(1))
  check.equal(rawget(_G, "leaked"), nil)
end)

check.done()
