// The Trusted Types policy `steplens`, for host pages that require one. It accepts whatever it is given,
// so give it only our own constants: Lit's templates, which hold no user's text, and the worker's URL.

// TypeScript's DOM types lack Trusted Types. A trusted value is used exactly where a string would be.
interface Policy {
  createHTML(html: string): string;
  createScriptURL(url: string): string;
}
declare const trustedTypes: { createPolicy(name: string, rules: Policy): Policy } | undefined;

export const POLICY_REFUSED =
  "This page's Content-Security-Policy requires Trusted Types, but does not allow the policy that steplens uses. Add steplens to its trusted-types directive. If the page loads two copies of steplens, add 'allow-duplicates' too.";

const PLAIN_STRINGS: Policy = { createHTML: (html) => html, createScriptURL: (url) => url };

let policy: Policy | undefined;

function createPolicy(): Policy {
  try {
    return typeof trustedTypes === 'undefined' ? PLAIN_STRINGS : trustedTypes.createPolicy('steplens', PLAIN_STRINGS);
  } catch {
    // A page may limit the names of policies without requiring trusted values. Strings still work there.
    return PLAIN_STRINGS;
  }
}

/** The policy is created on first use, so that a script that is loaded twice does not ask for the name twice. */
function ourPolicy(): Policy {
  policy ??= createPolicy();
  return policy;
}

/** The build makes Lit call this: see litPolicy() in scripts/vite-plugins.mjs. */
export function trustedHtml(html: string): string {
  return ourPolicy().createHTML(html);
}

export function trustedScriptUrl(url: string): string {
  return ourPolicy().createScriptURL(url);
}

/** Whether the page requires trusted values and has refused our policy. Then nothing can be drawn or checked. */
export function isPolicyRefused(): boolean {
  try {
    document.createElement('template').innerHTML = trustedHtml('');
    return false;
  } catch {
    return true;
  }
}
