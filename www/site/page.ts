// The element as a whole page.

const lens = document.querySelector('step-lens');

// With the focus on the page itself, a paste would not reach the element.
document.addEventListener('paste', (event) => {
  if (lens && event.target !== lens)
    lens.shadowRoot
      ?.querySelector('.app')
      ?.dispatchEvent(Object.assign(new Event('paste'), { clipboardData: event.clipboardData }));
});

// The static site, unlike the single file, has a folder of schemas, perhaps a profile, and a service worker beside it.
if (document.documentElement.dataset.site !== undefined && location.protocol !== 'file:') {
  lens?.setAttribute('schema', 'schemas/');
  lens?.setAttribute('profile', 'profile.toml');
  // Over plain http, or in a private window, the site works all the same, but only online.
  navigator.serviceWorker?.register('offline.js').catch(() => undefined);
}
