import { useId, useState, type FormEvent, type ReactNode } from 'react';
import type { Problem } from '../../../experiment/errors.ts';
import { Button } from '../../components/Button.tsx';
import { Select } from '../../components/Choice.tsx';
import { Note } from '../../components/Labels.tsx';
import { type Answers, type Question, questions, type Topic } from './questions.ts';
import { fitQuotes, type Source } from './store.ts';

interface FieldProps {
  question: Question;
  value: string;
  asked: boolean;
  onChange: (value: string) => void;
}

function Field({ question: { label, kind, example }, value, asked, onChange }: FieldProps): ReactNode {
  const id = useId();
  if (Array.isArray(kind))
    return <Select {...{ label, value, onChange }} options={[{ value: '', label: 'Choose…' }, ...kind]} />;
  return (
    <span className="field">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        type={kind === 'date' ? 'date' : 'text'}
        autoComplete="off"
        placeholder={example && `e.g. ${example}`}
        required={asked}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </span>
  );
}

/** A field for each thing that the quotes lack. It stays once they are fitted, so that an answer can be mended. */
export function AnswerForm({ source, problems }: { source: Source; problems: Problem[] }): ReactNode {
  const [typed, setTyped] = useState<Answers>({});
  const answers = { ...source.answers, ...typed };
  const topics = Object.keys(answers) as Topic[];
  if (!topics.length) return null;

  function submit(event: FormEvent): void {
    event.preventDefault();
    void fitQuotes({ ...source, answers });
  }

  const asks = problems.map(({ field, cause }) => `${questions[field as Topic].label}: ${cause}`);
  return (
    <form className="quote-answers" aria-label="What the quotes lack" noValidate onSubmit={submit}>
      {asks.length > 0 && <Note verbatim>{asks.join('\n')}</Note>}
      <div className="row">
        {topics.map((topic) => (
          <Field
            key={topic}
            question={questions[topic]}
            value={answers[topic]!}
            asked={problems.some(({ field }) => field === topic)}
            onChange={(value) => setTyped({ ...typed, [topic]: value })}
          />
        ))}
        <Button type="submit" kind={asks.length ? 'primary' : 'plain'}>
          {asks.length ? 'Fit' : 'Fit again'}
        </Button>
      </div>
    </form>
  );
}
