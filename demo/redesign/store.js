// The redesign keeps the addresses of the first shop, and none of its markup or script.
const one = (selector) => document.querySelector(selector);
const onClick = (selector, action) =>
  document.querySelectorAll(selector).forEach((button) => button.addEventListener('click', () => action(button)));

function fillBag(count) {
  sessionStorage.bag = one('[data-count]').textContent = count;
}
fillBag(one('[data-done]') ? 0 : (sessionStorage.bag ?? 0));
onClick('[data-add]', () => fillBag(Number(sessionStorage.bag) + 1));

const pots = ['fern', 'snake', 'pilea', 'cactus', 'rubber', 'aloe'];
let pot = 0;
onClick('[data-turn]', ({ dataset }) => {
  pot = (pot + Number(dataset.turn)) % pots.length;
  one('.viewer img').src = `../images/${pots.at(pot)}.svg`;
});
onClick('[data-zoom]', () => one('.viewer').classList.toggle('close'));

onClick('[data-session]', (button) => {
  const entering = button.textContent === 'Log in';
  button.textContent = entering ? 'Log out' : 'Log in';
  TrackElements.track(entering ? 'auth_success' : 'auth_logout', { name: 'account', from: button });
});

one('track-replay').token = await (await fetch('/demo/token')).text();
