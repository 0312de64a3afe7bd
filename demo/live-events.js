const SHOWN = 100;

function element(tag, properties, ...children) {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

function row({ transport, event: { kind, name, scope = [], data, facts } }) {
  const values = Object.entries({ ...facts, ...data }).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  return element(
    'li',
    {},
    element('span', { className: `transport ${transport}` }, transport),
    element('b', {}, kind),
    ` ${[...scope, name].filter(Boolean).join(' › ')}`,
    element('code', {}, values.join(', ')),
  );
}

function changeConsent(event) {
  event.preventDefault();
  window.CookieConsent.showPreferences();
}

/** Lists what the server says it has stored, not what the page believes it has sent. */
class LiveEvents extends HTMLElement {
  #list = element('ol', { tabIndex: 0, ariaLabel: 'Events, newest first' });
  #source;

  connectedCallback() {
    const link = (href, text) => element('a', { href, target: '_blank' }, text);
    const links = element(
      'p',
      {},
      link('/demo/report', 'Report'),
      ' · ',
      link('/demo/simulated', 'Simulated visits'),
      ' · ',
      // In this tab, whose storage has the journey that was just recorded.
      element('a', { href: '/redesign/' }, 'Redesign'),
      ' · ',
      element('a', { href: '#', onclick: changeConsent }, 'Consent'),
    );
    this.replaceChildren(
      element(
        'aside',
        { ariaLabel: 'Received events' },
        element('h2', {}, 'Received by the server'),
        links,
        this.#list,
      ),
    );
    document.addEventListener('visibilitychange', this.#connect);
    this.#connect();
  }

  disconnectedCallback() {
    document.removeEventListener('visibilitychange', this.#connect);
    this.#source?.close();
  }

  // A browser allows six connections to a host, so a hidden tab gives its stream up.
  #connect = () => {
    this.#source?.close();
    if (document.hidden) return;
    this.#source = new EventSource('/demo/received');
    this.#source.onopen = () => this.#list.replaceChildren();
    this.#source.onmessage = ({ data }) => {
      this.#list.prepend(row(JSON.parse(data)));
      this.#list.children[SHOWN]?.remove();
    };
  };
}

customElements.define('live-events', LiveEvents);
