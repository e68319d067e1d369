import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { useLab } from '../state/store.ts';
import { topicOf, topics, viewNamed, type Topic, type View } from '../views/index.ts';

const show = ({ id }: View): void => useLab.setState({ view: id });

/** The questions of the top bar. Each returns to the view in which it was left. */
export function Topics(): ReactNode {
  const current = useLab((state) => viewNamed(state.view));
  const lastShown = useRef(new Map<Topic, View>());
  useEffect(() => void lastShown.current.set(topicOf(current), current), [current]);
  return (
    <nav className="topics" aria-label="Topics">
      {topics.map((topic) => (
        <button
          key={topic.id}
          id={`topic-${topic.id}`}
          aria-current={topic === topicOf(current) || undefined}
          onClick={() => show(lastShown.current.get(topic) ?? topic.views[0])}
        >
          {topic.label}
        </button>
      ))}
    </nav>
  );
}

/** The views of the present topic. */
export function Tabs(): ReactNode {
  const current = useLab((state) => viewNamed(state.view));
  const { label, views } = topicOf(current);
  const list = useRef<HTMLDivElement>(null);

  useEffect(() => {
    const tabs = list.current!;
    if (tabs.contains(document.activeElement))
      tabs.querySelector<HTMLElement>('[aria-selected="true"]')!.focus();
  }, [current]);

  function move(event: KeyboardEvent): void {
    const at = views.indexOf(current);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    show(views.at(to % views.length)!);
  }

  return (
    <div className="tabs" role="tablist" aria-label={label} ref={list} onKeyDown={move}>
      {views.map((view) => (
        <button
          key={view.id}
          id={`tab-${view.id}`}
          role="tab"
          aria-selected={view === current}
          aria-controls="view"
          tabIndex={view === current ? 0 : -1}
          onClick={() => show(view)}
        >
          {view.label}
        </button>
      ))}
    </div>
  );
}
