/** Applies the theme that the user picked, before the page is drawn. `shell/theme.rs` stores it. */
export function applyTheme(): void {
  try {
    document.documentElement.dataset.theme = localStorage.getItem("imp-playground.theme") ?? "";
  } catch {
    // Storage is blocked, so the system's theme holds.
  }
}
