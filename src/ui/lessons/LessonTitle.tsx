import { useEffect, useRef, type ReactNode } from 'react';

export function LessonTitle({ children }: { children: string }): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    // The button that led here is gone, and the keyboard's focus with it. A page that has just loaded keeps its own.
    const used = navigator.userActivation?.hasBeenActive ?? true;
    if (used && document.activeElement === document.body) heading.current!.focus({ preventScroll: true });
  }, [children]);
  return (
    <h2 className="lesson-title" ref={heading} tabIndex={-1}>
      {children}
    </h2>
  );
}
