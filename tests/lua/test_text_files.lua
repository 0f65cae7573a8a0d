-- A text file gives the same mesh however an editor or a program has saved it.
local check = require "check"
local fixtures = require "fixtures"
local wg = require "polywg"

local function utf16(order, mark)
  return function(text)
    local units = {}
    text = text:gsub("%?>", ' encoding="UTF-16"?>')
    for _, code in utf8.codes(mark .. text) do
      units[#units + 1] = code < 0x10000 and (order .. "I2"):pack(code)
        or (order .. "I2I2"):pack(0xD7C0 + (code >> 10), 0xDC00 + (code & 0x3FF))
    end
    return table.concat(units)
  end
end

-- The XML declaration, and the names in the fixtures.
local KEPT = { "<%?.-%?>", '"[^"]*"', "%f[^\n]g [^\n]*", "%f[%w]k%f[%W]", "wind%S*" }

local function outside_names(change)
  return function(text)
    local kept = {}
    local function keep(name)
      kept[#kept + 1] = name
      return "\1" .. #kept .. "\2"
    end
    for _, pattern in ipairs(KEPT) do
      text = text:gsub(pattern, keep)
    end
    return (change(text):gsub("\1(%d+)\2", function(i) return kept[tonumber(i)] end))
  end
end

local function replace(pattern, replacement)
  return function(text) return (text:gsub(pattern, replacement)) end
end

local VARIANTS = {
  ["a byte-order mark"] = function(text) return "\u{FEFF}" .. text end,
  ["UTF-16LE"] = utf16("<", "\u{FEFF}"),
  ["UTF-16BE"] = utf16(">", "\u{FEFF}"),
  ["UTF-16LE with no mark"] = utf16("<", ""),
  ["UTF-16BE with no mark"] = utf16(">", ""),
  ["CRLF"] = replace("\n", "\r\n"),
  ["CR"] = replace("\n", "\r"),
  ["tabs"] = outside_names(replace(" ", "\t")),
  ["blank lines"] = function(text) return "\n" .. text:gsub("\n", "\n \n\n") end,
  ["space around lines"] = replace("\n", "  \n  "),
  ["upper case"] = outside_names(string.upper),
  ["lower case"] = outside_names(string.lower),
  ["D exponents"] = replace("1%.25", "0.125D+01"),
  ["d exponents"] = replace("0%.5%f[%D]", "+5.d-001"),
  ["no final newline"] = replace("\n$", ""),
}

local NAMES = { "plate.typ2", "plate.off", "plate.obj", "plate_22.msh", "plate_41.msh",
  "plate_42.vtk", "plate_51.vtk", "plate.vtu", "house.vtu", "house_fvca6.msh", "house.node" }

for label, change in pairs(VARIANTS) do
  check.write_file("HOUSE.ELE", change(fixtures.text "house.ele"))
  for _, name in ipairs(NAMES) do
    check.case(name .. " with " .. label, function()
      local mesh = wg.mesh.read(check.write_file(name:upper(), change(fixtures.text(name))))
      check.equal(fixtures.describe(mesh), fixtures.describe(fixtures.read(name)))
    end)
  end
end

check.case("names beyond ASCII in UTF-16", function()
  local name = "paroi é 壁 \u{1D6E4}"
  local text = fixtures.text "plate_41.msh":gsub("left wall", name)
  local mesh = wg.mesh.read(check.write_file("wide.msh", VARIANTS["UTF-16LE"](text)))
  check.equal(mesh:info().boundaries[1], name)
end)

check.done()
