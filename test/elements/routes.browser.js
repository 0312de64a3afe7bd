import { $, expect, facts, frames, mount, ofKind, press, scroll, sleep, until } from './harness.js';

const depths = () => facts('scroll').map(({ depth }) => depth);
const tall = () => `<div style="height:${innerHeight * 10}px"></div>`;

describe('a router that tidies its address', () => {
  it('makes no page view in the fragment, and a new route does', async () => {
    await mount(`<track-page hash></track-page>`);
    await until(() => ofKind('pageview').length);
    const countAfter = async (method, ...fragments) => {
      for (const fragment of fragments) {
        history[method](null, '', fragment);
        await sleep(70);
      }
      // A press releases a page view that waits for its title.
      await press('Shift');
      return ofKind('pageview').length;
    };
    expect(await countAfter('replaceState', '#/')).to.equal(1);
    expect(await countAfter('pushState', '#/list')).to.equal(2);
    expect(await countAfter('replaceState', '#/list?filter=f', '#/list?filter=fe', '#/list/?filter=fer')).to.equal(2);
    expect(await countAfter('pushState', '#/list/?filter=fer')).to.equal(2);
    expect(await countAfter('pushState', '#/list?page=2')).to.equal(3);
    expect(await countAfter('replaceState', '#/login')).to.equal(4);
  });
});

describe('scrolling that is not reading', () => {
  for (const [which, tracker] of Object.entries({
    page: () => `<track-scroll></track-scroll>${tall()}`,
    content: () => `<track-scroll>${tall()}</track-scroll>`,
  })) {
    for (const rendered of ['stays', 'is rendered anew']) {
      it(`gives the next route no depth for a smooth way to the top, when the ${which}'s tracker ${rendered}`, async () => {
        const root = await mount(tracker());
        await scroll(innerHeight * 20);
        expect(depths()).to.eql([25, 50, 75, 100]);
        history.pushState(null, '', `${location.pathname}/next${location.search}`);
        if (rendered !== 'stays') root.innerHTML = tracker();
        scrollTo({ top: 0, behavior: 'smooth' });
        await until(() => !scrollY);
        await frames();
        expect(depths()).to.have.length(4);
        await scroll(innerHeight * 2);
        expect(depths().slice(4)).to.eql([25]);
      });
    }
  }

  it("takes no depth from a dialog's scrolling, or from another panel's", async () => {
    await mount(`<track-scroll name="page"></track-scroll><track-scroll name="late" disabled><p>Text</p></track-scroll>
      <div role="dialog" style="position:fixed;inset:0;overflow:auto">${tall()}</div>`);
    $('[name=late]').disabled = false;
    await scroll(99_999, $('[role=dialog]'));
    expect(depths()).to.eql([]);
  });
});
