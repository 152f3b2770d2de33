// A clicked control keeps the focus, and would then take the arrow keys and space that drive the page.
// Someone who reached it by keyboard keeps it.
function releaseFocus(event) {
  const control = event.target.closest?.(".stButtonGroup, .stCheckbox, .stButton");
  if (control) setTimeout(() => control.contains(document.activeElement) && document.activeElement.blur(), 50);
}

export default function () {
  window.sbfeReleaseFocus ??= releaseFocus;
  document.addEventListener("pointerup", window.sbfeReleaseFocus, true);
  return () => document.removeEventListener("pointerup", window.sbfeReleaseFocus, true);
}
