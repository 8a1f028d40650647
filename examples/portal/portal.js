const result = /** @type {HTMLOutputElement} */ (document.getElementById('result'));

document.addEventListener('steplens-report', ({ detail: report }) => {
  result.value = report.verdict;
});

document.addEventListener('steplens-error', ({ detail: { message } }) => {
  result.value = message;
});
