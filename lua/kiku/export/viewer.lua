-- A solid to turn, as a piece of an HTML page. It is drawn pixel by pixel on a plain canvas, so it
-- needs neither WebGL nor a library.
local attempt = require("kiku.base.attempt")
local core = require("kiku.core").export
local json = require("kiku.base.json")
local picture = require("kiku.export.picture")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

local viewer = {}

-- Runs once, after all the figures.
viewer.script = [[
"use strict";
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const clamp = (x, low, high) => Math.min(Math.max(x, low), high);

function axesOf({ turn, tilt }) {
  const [c, s, level, rise] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
  return { right: [-s, c, 0], up: [-rise * c, -rise * s, level], eye: [level * c, level * s, rise] };
}

// Corners are [x, y, depth, light]. Keeps the nearest surface at each pixel, and its slope.
function fillTriangle(screen, a, b, c) {
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  if (area > -1e-6) return;
  const slopes = (k) => [
    ((b[k] - a[k]) * (c[1] - a[1]) - (c[k] - a[k]) * (b[1] - a[1])) / area,
    ((c[k] - a[k]) * (b[0] - a[0]) - (b[k] - a[k]) * (c[0] - a[0])) / area,
  ];
  const [zx, zy] = slopes(2), [lx, ly] = slopes(3);
  const { size, depths, steepness, pixels, palette } = screen;
  const [top, middle, bottom] = [a, b, c].sort((p, q) => p[1] - q[1]);
  const across = (p, q, y) => p[0] + ((y - p[1]) / (q[1] - p[1])) * (q[0] - p[0]);
  for (let y = Math.max(Math.ceil(top[1]), 0); y < Math.min(bottom[1], size); y++) {
    const x0 = across(top, bottom, y);
    const x1 = y < middle[1] ? across(top, middle, y) : across(middle, bottom, y);
    const last = Math.min(Math.max(x0, x1), size - 1);
    for (let x = Math.max(Math.ceil(Math.min(x0, x1)), 0); x <= last; x++) {
      const at = y * size + x, depth = a[2] + zx * (x - a[0]) + zy * (y - a[1]);
      if (depth <= depths[at]) continue;
      depths[at] = depth;
      steepness[at] = Math.abs(zx) + Math.abs(zy);
      pixels[at] = palette[clamp(255 * (a[3] + lx * (x - a[0]) + ly * (y - a[1])), 0, 255) | 0];
    }
  }
}

// A point of an edge is hidden only if all four pixels round it are covered.
function shows({ size, depths, steepness }, x, y, depth) {
  const first = Math.floor(y) * size + Math.floor(x);
  return [first, first + 1, first + size, first + size + 1].some(
    (at) => !(depths[at] > depth + 1 + Math.min(steepness[at], 4)));
}

function traceEdge(screen, a, b) {
  const steps = Math.ceil(Math.hypot(b[0] - a[0], b[1] - a[1]) / 2);
  const along = (k, step) => a[k] + ((b[k] - a[k]) * step) / steps;
  for (let i = 0, begun = -1; steps > 0 && i <= steps; i++) {
    const visible = i < steps && shows(screen, along(0, i + 0.5), along(1, i + 0.5), along(2, i + 0.5));
    if (visible && begun < 0) begun = i;
    if (visible || begun < 0) continue;
    screen.context.moveTo(along(0, begun) + 0.5, along(1, begun) + 0.5);
    screen.context.lineTo(along(0, i) + 0.5, along(1, i) + 0.5);
    begun = -1;
  }
}

function draw(screen, model, pose) {
  const { right, up, eye } = axesOf(pose), { context, size } = screen;
  const lamp = eye.map((_, k) => 0.7 * eye[k] + 0.6 * up[k] - 0.39 * right[k]);
  const scale = (0.48 * size * pose.zoom) / model.reach;
  const points = model.points.map((p) =>
    [size / 2 + scale * dot(p, right), size / 2 - scale * dot(p, up), scale * dot(p, eye)]);
  const corners = model.corners.map((corner) =>
    [...points[corner[3] - 1], (dot(corner, lamp) / model.reach + 0.5) / 1.5]);
  screen.depths.fill(-Infinity);
  screen.pixels.fill(0);
  for (let i = 0, t = model.triangles; i < t.length; i += 3)
    fillTriangle(screen, corners[t[i] - 1], corners[t[i + 1] - 1], corners[t[i + 2] - 1]);
  context.putImageData(screen.image, 0, 0);
  context.beginPath();
  for (let i = 0, ends = model.creases; i < ends.length; i += 2)
    traceEdge(screen, points[ends[i] - 1], points[ends[i + 1] - 1]);
  context.stroke();
}

function screenOf(canvas, { shadow, light, ink }) {
  const size = canvas.width, context = canvas.getContext("2d");
  const image = context.createImageData(size, size), palette = new Uint8ClampedArray(1024);
  for (let i = 0; i < 256; i++)
    palette.set([...shadow.map((dark, k) => dark + ((light[k] - dark) * i) / 255), 255], 4 * i);
  Object.assign(context, { strokeStyle: ink, lineWidth: size / 400, lineCap: "round" });
  return {
    size, context, image,
    palette: new Uint32Array(palette.buffer),
    pixels: new Uint32Array(image.data.buffer),
    depths: new Float32Array(size * size),
    steepness: new Float32Array(size * size),
  };
}

function start(figure) {
  const model = JSON.parse(figure.querySelector("script").textContent);
  const canvas = figure.querySelector("canvas"), screen = screenOf(canvas, model);
  const [x, y, z] = model.from, quarter = Math.PI / 2, step = Math.PI / 12;
  const views = {
    h: { turn: Math.atan2(y, x), tilt: Math.atan2(z, Math.hypot(x, y)), zoom: 1 },
    f: { turn: -quarter, tilt: 0 },
    t: { turn: -quarter, tilt: quarter },
    s: { turn: 0, tilt: 0 },
  };
  const pose = { ...views.h };
  let waiting = false, grip = null;
  function move(turn, tilt, zoom = 1) {
    pose.turn += turn;
    pose.tilt = clamp(pose.tilt + tilt, -quarter, quarter);
    pose.zoom = clamp(pose.zoom * zoom, 0.5, 8);
    if (!waiting) requestAnimationFrame(() => { waiting = false; draw(screen, model, pose); });
    waiting = true;
  }
  const moves = {
    ArrowLeft: [step, 0], ArrowRight: [-step, 0], ArrowUp: [0, -step], ArrowDown: [0, step],
    "+": [0, 0, 1.25], "=": [0, 0, 1.25], "-": [0, 0, 0.8],
  };
  function press(key) {
    Object.assign(pose, views[key]);
    move(...(moves[key] || [0, 0]));
  }
  figure.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !(moves[event.key] || views[event.key])) return;
    event.preventDefault();
    press(event.key);
  };
  for (const button of figure.querySelectorAll("button")) button.onclick = () => press(button.value);
  canvas.onpointerdown = (event) => { grip = event; canvas.setPointerCapture(event.pointerId); };
  canvas.onpointerup = canvas.onpointercancel = () => { grip = null; };
  canvas.onpointermove = (event) => {
    if (!grip) return;
    move((grip.clientX - event.clientX) / 120, (event.clientY - grip.clientY) / 120);
    grip = event;
  };
  canvas.onwheel = (event) => {
    if (document.activeElement !== canvas) return; // until it is clicked, the page scrolls
    event.preventDefault();
    move(0, 0, event.deltaY < 0 ? 1.1 : 1 / 1.1);
  };
  draw(screen, model, pose);
}

document.querySelectorAll("figure.solid").forEach(start);
]]

local BUTTONS = [[
<button value="f">Front</button> <button value="t">Top</button>
<button value="s">Side</button> <button value="h">Home</button>]]
local HINT = "Drag or use the arrow keys to turn it; + and - zoom."

local REACH = 30000 -- lengths go into the page as whole numbers up to this

---@param vectors number[][]
---@param centre number[]
---@param scale number
local function round_all(vectors, centre, scale)
  for _, vector in ipairs(vectors) do
    for k = 1, 3 do
      vector[k] = math.floor((vector[k] - centre[k]) * scale + 0.5)
    end
  end
end

---Runs inside `attempt.run`.
---@param solid kiku.Solid
---@return string markup
function viewer.figure(solid)
  attempt.need(solid:volume()) -- for the caption
  local model = attempt.need(core.shading(solid))
  local low, high = solid:bounds()
  local centre, squared = {}, 0
  for k = 1, 3 do
    centre[k], squared = (low[k] + high[k]) / 2, squared + (high[k] - low[k]) ^ 2
  end
  round_all(model.points, centre, 2 * REACH / math.sqrt(squared))
  round_all(model.corners, { 0, 0, 0 }, REACH)
  model.reach, model.from, model.ink = REACH, picture.from, svg.colours.ink
  model.shadow, model.light = picture.shadow, picture.light
  local canvas = { width = 900, height = 900, tabindex = 0, role = "img", ["aria-label"] = tostring(solid) }
  local parts = {
    svg.element("canvas", canvas, "Turning the solid needs JavaScript."),
    svg.element("script", { type = "application/json" }, json.encode(model)),
    svg.element("figcaption", {}, BUTTONS .. " " .. text.xml(tostring(solid)) .. "<br>" .. HINT),
  }
  return svg.element("figure", { class = "solid" }, table.concat(parts, "\n"))
end

return viewer
