/** An error message in place of the whole viewer, for a page on which Lit cannot draw. */
export function errorNotice(message: string): HTMLElement {
  const notice = document.createElement('p');
  notice.textContent = message;
  notice.setAttribute('role', 'alert');
  notice.setAttribute('part', 'error');
  return notice;
}
