-- OSRM's car profile, for a two-axle delivery lorry. Copy this file to describe another vehicle.
local car = require("car")

local function setup()
  local profile = car.setup()
  profile.vehicle_height = 3.8  -- metres
  profile.vehicle_width = 2.5
  profile.vehicle_length = 10
  profile.vehicle_weight = 18000  -- kilograms
  profile.vehicle_max_speed = 80  -- km/h
  -- Signs for heavy goods vehicles come before those for all motor vehicles.
  table.insert(profile.access_tags_hierarchy, 1, "hgv")
  table.insert(profile.restrictions, 1, "hgv")
  return profile
end

return {
  setup = setup,
  process_way = car.process_way,
  process_node = car.process_node,
  process_turn = car.process_turn,
}
