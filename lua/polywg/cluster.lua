-- What the program changes under several ranks, so that a script written for one does the same on
-- each, and speaks once.

local ORDER_OF_TYPES = { number = 1, string = 2, boolean = 3 }

---@param a number|string|boolean
---@param b number|string|boolean
---@return boolean
local function comes_before(a, b)
  if type(a) ~= type(b) then
    return ORDER_OF_TYPES[type(a)] < ORDER_OF_TYPES[type(b)]
  elseif type(a) == "boolean" then
    return b and not a
  end
  return a < b
end

---Lua hashes strings differently in each process, so its own order differs from rank to rank.
---@param items table
---@return function
local function in_order(items)
  local keys, others, position = {}, {}, 0
  local is_list = true
  for key in next, items do
    local list = ORDER_OF_TYPES[type(key)] and keys or others
    list[#list + 1] = key
    is_list = is_list and key == #keys
  end
  if not is_list then
    table.sort(keys, comes_before)
  end
  table.move(others, 1, #others, #keys + 1, keys)
  return function()
    repeat
      position = position + 1
    until keys[position] == nil or rawget(items, keys[position]) ~= nil
    return keys[position], rawget(items, keys[position])
  end
end

---@param rank integer
---@param seed integer the same on all ranks
---@param leave fun(failure?: string)
return function(rank, seed, leave)
  local own_pairs, own_exit = pairs, os.exit
  math.randomseed(seed)

  function _G.pairs(items)
    local step, state, first = own_pairs(items)
    if step ~= next or type(state) ~= "table" or first ~= nil then
      return step, state, first
    end
    return in_order(state), state, nil
  end

  function _G.os.exit(status, closes) -- luacheck: ignore 122
    local succeeds = status == nil or status == true or status == 0
    leave(not succeeds and ("the script called os.exit(%s)"):format(status) or nil)
    own_exit(status, closes)
  end

  if rank > 0 then
    function _G.print() end
    io.output "/dev/null"
  end
end
