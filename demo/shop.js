// The shop's own behaviour. All its tracking is in the markup, but for the one call to track() below.
import './live-events.js';

const byId = (id) => document.getElementById(id);
const onClick = (id, action) => byId(id)?.addEventListener('click', action);

function setBasket(count) {
  sessionStorage.basket = byId('basket-count').textContent = count;
}
setBasket(byId('ordered') ? 0 : (sessionStorage.basket ?? 0));
for (const button of document.querySelectorAll('.add')) {
  button.addEventListener('click', () => setBasket(Number(sessionStorage.basket) + 1));
}

const pictures = ['fern', 'snake', 'pilea', 'cactus', 'rubber', 'aloe'];
let picture = 0;
function turn(by) {
  picture = (picture + by) % pictures.length;
  byId('gallery').src = `/images/${pictures.at(picture)}.svg`;
}
onClick('previous', () => turn(-1));
onClick('next', () => turn(1));
onClick('zoom', () => byId('gallery').classList.toggle('zoomed'));

let signedIn = false;
onClick('account', ({ currentTarget: button }) => {
  signedIn = !signedIn;
  button.textContent = signedIn ? 'Sign out' : 'Sign in';
  TrackElements.track(signedIn ? 'auth_success' : 'auth_logout', { name: 'account', from: button });
});

const replay = document.querySelector('track-replay');
if (replay) replay.token = await (await fetch('/demo/token')).text();
