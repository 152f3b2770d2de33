// On a narrow screen the sidebar is a drawer that covers the page, so choosing a page, or the large box, must close it.
function closeDrawer(event) {
  const leadsOut = '[data-testid="stSidebarNavLink"], [data-testid="stSidebar"]:has([data-testid="stSidebarNav"]) .sbfe-formula > button';
  if (!event.target.closest?.(leadsOut)) return;
  // Streamlit closes it on some devices, and then this button is gone by the next frame.
  requestAnimationFrame(() => document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click());
}

export default function () {
  window.sbfeCloseDrawer ??= closeDrawer;
  document.addEventListener("click", window.sbfeCloseDrawer);
}
