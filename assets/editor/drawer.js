// On a narrow screen the sidebar is a drawer that covers the page, so choosing a page must close it.
function closeDrawer(event) {
  if (!event.target.closest?.('[data-testid="stSidebarNavLink"]')) return;
  // Streamlit closes it on some devices, and then this button is gone by the next frame.
  requestAnimationFrame(() => document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click());
}

export default function () {
  window.sbfeCloseDrawer ??= closeDrawer;
  document.addEventListener("click", window.sbfeCloseDrawer);
}
