import styles from './index.css?inline';

let sheet: CSSStyleSheet | undefined;

/** The one style sheet that all elements on a page share. */
export function styleSheet(): CSSStyleSheet {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(styles);
  }
  return sheet;
}

// Under `npm run dev`, a changed style is applied without a reload, so the open delivery stays.
import.meta.hot?.accept('./index.css?inline', (changed) => {
  if (changed) styleSheet().replaceSync(changed.default);
});
