// Makes the report's still picture into a view that turns. SceneFigure writes the numbers that this reads.
import * as THREE from 'three';
import { OrbitControls } from 'OrbitControls.js';
import { LineMaterial } from 'LineMaterial.js';
import { LineSegments2 } from 'LineSegments2.js';
import { LineSegmentsGeometry } from 'LineSegmentsGeometry.js';

const figure = document.getElementById('scene');
const stage = figure.querySelector('.stage');
const select = figure.querySelector('select');
const data = figure.dataset;
const isFlat = data.dimension === '2';

const numbers = (words) => words.split(' ').map(Number);
const vector = (words) => new THREE.Vector3(...numbers(words));

function bytes(base64) {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}

function places(base64) {
  const reach = numbers(data.reach);
  return Float32Array.from(new Int16Array(bytes(base64).buffer), (step, i) => (step / 32767) * reach[i % 3]);
}

// Facets' edges are drawn with their faces, so that they go when those are left out.
function wallMaterial() {
  return new THREE.ShaderMaterial({
    uniforms: { colours: { value: null }, edges: { value: 0 } },
    vertexShader: `
      attribute float shade;
      attribute vec3 weights;
      centroid varying float shadeHere;
      varying vec3 weightsHere, place;
      void main() {
        shadeHere = shade;
        weightsHere = weights;
        place = (modelViewMatrix * vec4(position, 1.0)).xyz;
        gl_Position = projectionMatrix * vec4(place, 1.0);
      }`,
    fragmentShader: `
      uniform sampler2D colours;
      uniform float edges;
      centroid varying float shadeHere;
      varying vec3 weightsHere, place;
      void main() {
        float light = 0.7 + 0.3 * abs(normalize(cross(dFdx(place), dFdy(place))).z);
        vec3 pixels = weightsHere / max(fwidth(weightsHere), 1e-9);
        float ink = edges * (1.0 - smoothstep(0.2, 1.0, min(pixels.x, min(pixels.y, pixels.z))));
        vec3 colour = light * texture2D(colours, vec2((shadeHere + 0.5) / 256.0, 0.5)).rgb;
        gl_FragColor = vec4(mix(colour, vec3(colour.g < 0.4 ? 1.0 : 0.0), 0.55 * ink), 1.0);
      }`,
  });
}

function makeWalls() {
  const points = places(data.places);
  const weights = numbers(data.weights);
  const pattern = numbers(data.triangles);
  const nodes = weights.length / 3;
  const corners = new Uint32Array((points.length / weights.length) * pattern.length);
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute('position', new THREE.BufferAttribute(points, 3));
  geometry.setAttribute('weights', new THREE.BufferAttribute(points.map((_, i) => weights[i % weights.length]), 3));
  geometry.setAttribute('shade', new THREE.BufferAttribute(new Float32Array(points.length / 3), 1));
  geometry.setIndex(new THREE.BufferAttribute(
    corners.map((_, i) => Math.floor(i / pattern.length) * nodes + pattern[i % pattern.length]), 1));
  return new THREE.Mesh(geometry, wallMaterial());
}

function makeLines(box) {
  const material = new LineMaterial({ color: Number(box.dataset.ink), linewidth: Number(box.dataset.width) });
  return new LineSegments2(new LineSegmentsGeometry().setPositions(places(box.dataset.places)), material);
}

function paint(walls) {
  const field = select.selectedOptions[0].dataset;
  const rgba = numbers(field.colours).flatMap((colour) => [colour >> 16, (colour >> 8) & 255, colour & 255, 255]);
  const colours = walls.material.uniforms.colours;
  colours.value?.dispose();
  colours.value = new THREE.DataTexture(Uint8Array.from(rgba), rgba.length / 4, 1);
  colours.value.needsUpdate = true;
  walls.geometry.attributes.shade.set(bytes(field.shades)).needsUpdate = true;
  figure.querySelectorAll('.legend').forEach((legend, i) => { legend.hidden = i !== select.selectedIndex; });
}

function makeControls(canvas) {
  const half = Number(data.span) / 2;
  const halfHeight = (half * stage.clientHeight) / stage.clientWidth;
  const camera = new THREE.OrthographicCamera(-half, half, halfHeight, -halfHeight, 0, 8);
  camera.up.copy(vector(data.pole));
  camera.position.copy(vector(data.target)).addScaledVector(vector(data.back), 4);
  const controls = new OrbitControls(camera, canvas);
  controls.target.copy(vector(data.target));
  Object.assign(controls, { enableRotate: !isFlat, minZoom: 0.2, maxZoom: 500, zoomToCursor: true });
  if (isFlat) {
    controls.mouseButtons.LEFT = THREE.MOUSE.PAN;
    controls.touches.ONE = THREE.TOUCH.PAN;
  }
  controls.rotateSpeed = stage.clientHeight / stage.clientWidth;
  controls.update();
  controls.saveState();
  return controls;
}

function placeLabels(camera, withNearWalls) {
  const turn = camera.quaternion.clone().invert();
  for (const name of stage.querySelectorAll('.name')) {
    const at = vector(name.dataset.at).project(camera);
    Object.assign(name.style, { left: `${50 + 50 * at.x}%`, bottom: `${50 + 50 * at.y}%` });
    name.classList.toggle('behind', withNearWalls && vector(name.dataset.normal).applyQuaternion(turn).z < 0);
  }
  stage.querySelectorAll('.axes path').forEach((path, axis) => {
    const to = new THREE.Vector3().setComponent(axis, 1).applyQuaternion(turn);
    path.setAttribute('d', `M0 0L${28 * to.x} ${-28 * to.y}`);
    path.nextElementSibling.setAttribute('x', 37 * to.x);
    path.nextElementSibling.setAttribute('y', 4 - 37 * to.y);
  });
}

function nameUnderPointer(canvas, camera, walls) {
  const owners = new Int16Array(bytes(data.owners).buffer);
  const names = figure.querySelectorAll('li');
  const ray = new THREE.Raycaster();
  let timer;
  canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      ray.setFromCamera({ x: (2 * offsetX) / canvas.clientWidth - 1, y: 1 - (2 * offsetY) / canvas.clientHeight }, camera);
      const hit = ray.intersectObject(walls)[0];
      const patch = Math.floor((3 * hit?.faceIndex) / numbers(data.triangles).length);
      stage.querySelector('output').textContent = names[owners[patch]]?.textContent ?? '';
    }, 100);
  });
}

function start(canvas, context) {
  const renderer = new THREE.WebGLRenderer({ canvas, context });
  renderer.setPixelRatio(devicePixelRatio);
  const walls = makeWalls();
  const scene = new THREE.Scene().add(walls);
  scene.background = new THREE.Color(0xf2f5fa);
  const lines = [...figure.querySelectorAll('input[data-places]')].map((box) => ({ box, shape: makeLines(box) }));
  lines.forEach(({ shape }) => scene.add(shape));
  const still = stage.querySelector('img');
  still.after(canvas);
  const controls = makeControls(canvas);

  function draw() {
    const withNearWalls = figure.querySelector('[name=near]')?.checked ?? true;
    walls.material.side = withNearWalls ? THREE.DoubleSide : THREE.BackSide;
    walls.material.uniforms.edges.value = figure.querySelector('[name=mesh]')?.checked ? 1 : 0;
    lines.forEach(({ box, shape }) => { shape.visible = box.checked; });
    renderer.render(scene, controls.object);
    placeLabels(controls.object, withNearWalls);
  }

  function resize() {
    renderer.setSize(stage.clientWidth, stage.clientHeight, false);
    draw();
  }

  paint(walls);
  resize();
  still.hidden = true;
  figure.querySelectorAll('.live').forEach((part) => { part.hidden = false; });
  select.addEventListener('change', () => { paint(walls); draw(); });
  figure.querySelectorAll('input').forEach((box) => box.addEventListener('change', draw));
  figure.querySelector('button').addEventListener('click', () => controls.reset());
  controls.addEventListener('change', draw);
  addEventListener('resize', resize);
  nameUnderPointer(canvas, controls.object, walls);
}

// The library would log an error where there is no WebGL. Keeping the drawing lets the page be printed.
const canvas = document.createElement('canvas');
const context = canvas.getContext('webgl2', { antialias: true, preserveDrawingBuffer: true });
if (context) {
  start(canvas, context);
}
