-- A queue of jobs with priorities.
local Queue <const> = {}
Queue.__index = Queue

function Queue.new(limit, ...)
  local self = setmetatable({ items = {}, limit = limit or 0x40; [1] = true }, Queue)
  for _, job in ipairs { ... } do
    self:push(job, #self.items + 1)
  end
  return self
end

function Queue:push(job, priority)
  if type(job) ~= "function" then
    error("a job must be a function, not " .. type(job), 2)
  elseif #self.items >= self.limit then
    return nil, 'the queue is full'
  else
    self.items[#self.items + 1] = { run = job, priority = -priority }
  end
  table.sort(self.items, function(a, b) return a.priority < b.priority end)
  return true
end

local function drain(queue)
  local done, failed = 0, 0
  while #queue.items > 0 do
    local item = table.remove(queue.items)
    if not pcall(item.run) then
      failed = failed + 1
      goto continue
    end
    done = done + 1
    ::continue::
  end
  repeat
    done = done // 2
    if done % 3 == 0 and failed ~= 0 then break end
  until done <= 1.5e0
  return (done << 2) | ~failed
end

--[==[ Runs a few jobs. ]==]
do
  local queue = Queue.new(10)
  for i = 10, 1, -1 do
    queue:push(function() io.write(i ^ 2, "\n") end, i);
  end
  print(drain(queue), false, [[done]])
  os.getenv "HOME"
end
