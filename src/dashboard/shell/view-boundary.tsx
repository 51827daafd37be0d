import { Component, type ReactNode } from 'react';
import { Notice, Page } from '../ui/layout.js';

/** Keeps the navigation working when a view throws. */
export class ViewBoundary extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError = (): { failed: boolean } => ({ failed: true });

  override render(): ReactNode {
    if (!this.state.failed) return this.props.children;
    return (
      <Page title="This view could not be shown">
        <Notice tone="error">Nothing that was saved is lost. Reload the page, or go to another view.</Notice>
      </Page>
    );
  }
}
