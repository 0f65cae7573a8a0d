-- Assertions and cases for the Lua tests. A test file ends with check.done().
local check = {}

local passed, failed, skipped = 0, 0, 0

check.root = os.getenv "POLYWG_ROOT" or "."

-- Whether this build goes without the optional library in this Debian package.
function check.lacks(package)
  return (" %s "):format(os.getenv "POLYWG_MISSING"):find((" %s "):format(package), 1, true) ~= nil
end

-- Whether a message asks for such a package.
function check.is_unsupported(message)
  local package = tostring(message):match "install ([%w.+-]+%-dev)"
  return package ~= nil and check.lacks(package)
end

-- Counts an error as a failure, unless it asks for such a package.
function check.record(name, message)
  if check.is_unsupported(message) then
    skipped = skipped + 1
    print(("skipped %s: %s"):format(name, message:match "[^\n]*"))
  else
    failed = failed + 1
    print(("FAILED %s: %s"):format(name, message))
  end
end

function check.case(name, body)
  local ok, message = xpcall(body, debug.traceback)
  if ok then
    passed = passed + 1
  else
    check.record(name, message)
  end
end

function check.done()
  print(("cases: %d good, %d bad, %d skipped"):format(passed, failed, skipped))
  os.exit(failed == 0 and (passed > 0 or skipped > 0 and 77), true)
end

local function expect(holds, label, format, ...)
  if not holds then
    error((label and label .. ": " or "") .. format:format(...), 3)
  end
end

function check.equal(value, expected, label)
  expect(value == expected, label, "got %s, expected %s", value, expected)
end

-- The tolerance is relative, unless zero is expected.
function check.near(value, expected, tolerance, label)
  local allowed = tolerance * (expected == 0 and 1 or math.abs(expected))
  expect(math.abs(value - expected) <= allowed, label, "got %.16g, expected %.16g within %g", value,
    expected, tolerance)
end

function check.below(value, bound, label)
  expect(value < bound, label, "got %.6g, expected below %.6g", value, bound)
end

function check.above(value, bound, label)
  expect(value > bound, label, "got %.6g, expected above %.6g", value, bound)
end

-- The body must raise, with each of the plain texts in its message.
function check.raises(body, ...)
  local ok, message = pcall(body)
  expect(not ok, nil, "expected an error about %s", (...))
  for _, text in ipairs { ... } do
    expect(tostring(message):find(text, 1, true), nil, "no %q in: %s", text, message)
  end
end

function check.read_file(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read "a"
end

function check.write_file(path, text)
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(text))
  return path
end

-- The rows of a tab-separated file, keyed by its header.
function check.read_table(path)
  local header, rows = nil, {}
  for line in io.lines(path) do
    local row = {}
    for item in (line .. "\t"):gmatch "([^\t]*)\t" do
      row[#row + 1] = tonumber(item) or item
      row[header and header[#row] or #row] = row[#row]
    end
    rows[#rows + 1] = header and row
    header = header or row
  end
  return rows
end

-- The folder of public sample meshes beside the checkout. Without it the test is skipped.
function check.sample_meshes()
  local folder = check.root .. "/../shared/meshes/"
  local index <close> = io.open(folder .. "index.tsv")
  if not index then
    print("skipped: there is no " .. folder)
    os.exit(77, true)
  end
  return folder
end

-- A polynomial with every term up to this degree, and minus its Laplacian, as strings. It is of
-- order one on the mesh's bounding box, whatever the box's size and place.
function check.polynomial(mesh, degree)
  local info = mesh:info()
  local directions = { { 1, 0.3, -0.4 }, { -0.45, 0.9, 0.6 }, { 0.35, -0.55, 1 } }
  local exact, source = {}, { "0" }
  for term, direction in ipairs(directions) do
    local linear, squared = { tostring(0.1 * term + 0.15) }, 0
    for axis = 1, info.dim do
      local slope = direction[axis] / (info.to[axis] - info.from[axis])
      linear[axis + 1] = ("%.17g*(%s - (%.17g))"):format(slope, ("xyz"):sub(axis, axis),
        info.from[axis])
      squared = squared + slope ^ 2
    end
    local base = "(" .. table.concat(linear, " + ") .. ")"
    exact[term] = ("%s^%d"):format(base, degree)
    if degree >= 2 then
      source[term + 1] = ("%.17g*%s^%d"):format(degree * (degree - 1) * squared, base, degree - 2)
    end
  end
  return table.concat(exact, " + "), table.concat(source, " - ")
end

-- The relative `l2` error in reproducing a full polynomial of degree k + 2.
function check.exactness(mesh, k)
  local exact, source = check.polynomial(mesh, k + 2)
  local wg = require "polywg"
  local sol = wg.solve { mesh = mesh, degree = k, source = source, dirichlet = exact }
  return sol:errors { exact = exact }.l2 / sol:errors { exact = 0 }.l2
end

return check
