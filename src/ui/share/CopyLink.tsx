import { useEffect, useState, type ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { openDialog } from '../shell/dialog-state.ts';
import { linkOf } from '../state/address.ts';
import { useLab } from '../state/store.ts';

export function CopyLink(): ReactNode {
  const [copied, setCopied] = useState(false);
  const valid = useLab((state) => state.problems.length === 0);

  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), 2000);
    return () => clearTimeout(timer);
  }, [copied]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(linkOf(useLab.getState()));
      setCopied(true);
    } catch {
      // The dialog shows the link to copy by hand, or why there is none.
      openDialog('share');
    }
  }

  return (
    <div className="menu">
      <Button kind="quiet" icon={copied ? 'check' : 'link'} disabled={!valid} onClick={copy}>
        Copy link
      </Button>
      <span role="status">{copied && <span className="tip">Copied</span>}</span>
    </div>
  );
}
