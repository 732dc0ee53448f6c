/** In the C locale Chromium may call its language `en-US@posix`, on which uPlot throws as it loads. Import this first. */
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en-US' });
}
