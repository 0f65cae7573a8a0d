-- The reference manual covers the module, its examples run, and help finds its parts.
local check = require "check"
local help = require "polywg.help"
local manual = require "polywg.manual"
local options = require "polywg.options"
local public = require "public"
local wg = require "polywg"

local function text_of(topic)
  return help.text(topic, { width = 72 })
end

local function contains(text, ...)
  for _, part in ipairs { ... } do
    assert(text:find(part, 1, true), ("no %q in:\n%s"):format(part, text))
  end
end

local names = public.walk()

check.case("the walk finds functions and methods", function()
  assert(names["wg.mesh.box"] and names["sol:value"] and names["mesh:refine"] and names["rows:csv"])
end)

for name, found in pairs(names) do
  local value = found.value
  check.case(name .. " has help", function()
    local entry = assert(manual.entries[name], "it has no entry in docs/reference")
    contains(text_of(name), name, "Example:")
    check.equal(text_of(type(value) == "function" and value or name), text_of(name))
    assert(table.concat(public.examples(entry)):find(name:match "[.:][%w_]+$", 1, true),
      "its example does not use it")
  end)
end

check.case("the manual names nothing else, and nothing twice", function()
  for _, entry in ipairs(manual.entries) do
    assert(names[entry.name], entry.name .. " does not exist")
    assert(manual.entries[entry.name] == entry, entry.name .. " has two entries")
  end
end)

-- The options that each function takes, as the examples come to have them checked.
local taken, stopped, check_options = {}, {}, options.check
function options.check(what, given, known)
  taken[what] = taken[what] or known
  return check_options(what, given, known)
end

for _, page in ipairs(manual.pages) do
  for _, part in ipairs { page, table.unpack(page.sections) } do
    for _, code in ipairs(public.examples(part)) do
      check.case("the example of " .. part.title, function()
        stopped[part] = true -- as by the lack of an optional library
        public.run_example(code, part.title)
        stopped[part] = nil
      end)
    end
  end
end

for _, entry in ipairs(manual.entries) do
  check.case("the manual has the options that " .. entry.name .. " takes", function()
    local documented, known = {}, taken[entry.name]
    if not known then
      return assert(not manual.options(entry)[1] or stopped[entry], "it checks no options")
    end
    for _, key in ipairs(manual.options(entry)) do
      documented[key.name] = true
    end
    check.equal(table.concat(options.sorted_keys(documented), " "),
      table.concat(options.sorted_keys(known), " "))
  end)
end

check.case("the index links every page", function()
  local index = check.read_file(check.root .. "/docs/lua.md")
  for _, page in ipairs(manual.pages) do
    contains(index, "(reference/" .. page.name .. ".md)")
  end
end)

check.case("an entry has its signature, options and example", function()
  contains(text_of(wg.mesh.box), "wg.mesh.box{n, cells, from, to}", "Options:", '"wedge"',
    "[default: the unit cube]", '\n  print(wg.mesh.box{ n = 2, cells = "tetrahedron" })')
end)

check.case("objects and tables list their names", function()
  contains(text_of(wg.mesh.box {}), "mesh:refine", "mesh:write")
  contains(text_of(wg.domain), "wg.domain.disk", "The regular polygon")
  contains(text_of(wg), "wg.solve", "wg.mesh.read")
  contains(text_of(nil), '"meshes"', "sol:flux")
end)

check.case("words find names, pages, sections and mentions", function()
  check.equal(text_of "voronoi", text_of(wg.mesh.voronoi))
  contains(text_of "info", "mesh:info", "sol:info")
  contains(text_of "Data", "Expressions are the fastest", "wg.per_cell")
  contains(text_of "combining domains", "union, difference")
  contains(text_of "Lloyd", "wg.mesh.voronoi")
  contains(text_of "voronoy", 'Did you mean "voronoi"?')
  contains(text_of "%(", "nothing on")
  contains(text_of(print), "nothing on a function")
end)

check.case("prose fits the width, and has no Markdown or colour left", function()
  for _, entry in ipairs(manual.entries) do
    for line in text_of(entry.name):match "^(.-)\nExample:":gmatch "[^\n]+" do
      assert(utf8.len(line) <= 72 and not line:find "[`\27]" and not line:find "%]%(", line)
    end
  end
end)

check.done()
