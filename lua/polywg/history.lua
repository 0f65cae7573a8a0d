-- The entries of earlier prompts, in a file. A line that starts with a tab continues an entry.
-- Each entry is appended at once, so that a crash loses none and two prompts can share the file.
local _ENV = require "polywg.builtins"

local history = {}

local KEPT = 1000

---@return string? path nil if the user wants no file
function history.path()
  local home = os.getenv "HOME"
  local path = os.getenv "POLYWG_HISTORY" or home and home .. "/.polywg_history"
  return path ~= "" and path or nil
end

---A file that cannot be written just keeps nothing.
---@param path string
---@param mode string
---@param entries string[]
local function write(path, mode, entries)
  local file <close> = io.open(path, mode)
  for _, entry in ipairs(file and entries or {}) do
    file:write(entry:gsub("\n", "\n\t") .. "\n")
  end
end

---@param path string
---@param entry string starts with no space
function history.append(path, entry)
  write(path, "a", { entry })
end

---The latest entries, the oldest first. The file is cut back to them when it has twice as many.
---@param path string
---@return string[]
function history.load(path)
  local file <close> = io.open(path)
  local entries = {}
  for line in (file and file:read "a" or ""):gmatch "[^\n]+" do
    if entries[1] and line:find "^\t" then
      entries[#entries] = entries[#entries] .. "\n" .. line:sub(2)
    else
      entries[#entries + 1] = line
    end
  end
  local latest = table.move(entries, math.max(#entries - KEPT, 0) + 1, #entries, 1, {})
  if #entries >= 2 * KEPT then
    write(path, "w", latest)
  end
  return latest
end

return history
