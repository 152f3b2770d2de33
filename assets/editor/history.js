// Streamlit adds a history entry whenever the query changes, so Back would wade through every keystroke.
window.sbfePushState ??= history.pushState.bind(history);
history.pushState = (state, title, url) =>
  new URL(url, location.href).pathname === location.pathname
    ? history.replaceState(state, title, url)
    : window.sbfePushState(state, title, url);
