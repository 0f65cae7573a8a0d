-- The globals as they were at the start. The prompt's code runs on these, and so outlives a user's
-- `table = wg.convergence{...}` or `load = 5`.
local builtins = {}

for name, value in pairs(_G) do
  builtins[name] = value
end

return builtins
