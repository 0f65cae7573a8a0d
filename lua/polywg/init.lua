-- The public names of `require "polywg"`.
local core = require "polywg.core"

local wg = {
  version = core.version,
  mesh = require "polywg.mesh",
}

return wg
