"use client";

import clsx from "clsx";
import { ChevronDown } from "lucide-react";
import { Switch as SwitchPrimitive } from "radix-ui";
import { createContext, use, useId, type ComponentProps, type ReactNode } from "react";

interface ControlProps {
  id?: string;
  "aria-describedby"?: string;
  "aria-invalid"?: true;
}

const ControlContext = createContext<ControlProps>({});

interface FieldProps {
  label: ReactNode;
  hint?: ReactNode;
  error?: ReactNode;
  className?: string;
  children: ReactNode;
}

/** Labels the one Input, Textarea or Select inside it, and ties the hint or error to it. */
export function Field({ label, hint, error, className, children }: FieldProps): ReactNode {
  const id = useId();
  const note = error || hint;
  const control: ControlProps = {
    id,
    "aria-describedby": note ? `${id}-note` : undefined,
    "aria-invalid": error ? true : undefined,
  };
  return (
    <div className={clsx("flex min-w-0 flex-col gap-1.5", className)}>
      <label htmlFor={id} className="text-ui font-medium">
        {label}
      </label>
      <ControlContext value={control}>{children}</ControlContext>
      {note && (
        <p
          id={`${id}-note`}
          role={error ? "alert" : undefined}
          className={clsx("text-xs", error ? "text-danger" : "text-muted")}
        >
          {note}
        </p>
      )}
    </div>
  );
}

const CONTROL =
  "w-full min-w-0 border border-line-strong bg-surface text-fg shadow-card placeholder:text-muted " +
  "focus-visible:-outline-offset-1 disabled:bg-subtle disabled:text-muted aria-invalid:border-danger";

// Phones zoom in on a field whose text is under 16px.
const SIZES = {
  sm: "h-7 rounded-md px-2 text-xs",
  md: "h-8 rounded-md px-2.5 text-ui",
  lg: "h-11 rounded-lg px-3 text-base sm:text-sm",
};

type Sized<Props> = Omit<Props, "size"> & { size?: keyof typeof SIZES };

/** Fills its parent's width. */
export function Input({ size = "md", className, ...props }: Sized<ComponentProps<"input">>): ReactNode {
  return <input {...use(ControlContext)} className={clsx(CONTROL, SIZES[size], className)} {...props} />;
}

export function Textarea({ className, ...props }: ComponentProps<"textarea">): ReactNode {
  return (
    <textarea
      rows={3}
      {...use(ControlContext)}
      className={clsx(CONTROL, "rounded-md px-2.5 py-1.5 text-ui", className)}
      {...props}
    />
  );
}

/** A native select, so it takes <option> children. `className` goes on the wrapper. */
export function Select({ size = "md", className, ...props }: Sized<ComponentProps<"select">>): ReactNode {
  return (
    <span className={clsx("relative block min-w-0", className)}>
      <select
        {...use(ControlContext)}
        className={clsx(CONTROL, SIZES[size], "appearance-none truncate pr-7!")}
        {...props}
      />
      <ChevronDown
        aria-hidden
        className="pointer-events-none absolute top-1/2 right-2 size-3.5 -translate-y-1/2 text-muted"
      />
    </span>
  );
}

interface Captioned {
  label: ReactNode;
  hint?: ReactNode;
}

function Caption({ id, label, hint }: Captioned & { id: string }): ReactNode {
  return (
    <div className="min-w-0 text-ui">
      <label htmlFor={id} className="cursor-pointer font-medium">
        {label}
      </label>
      {hint && (
        <p id={`${id}-hint`} className="text-xs text-muted">
          {hint}
        </p>
      )}
    </div>
  );
}

/** A native checkbox with its label. Pass `type="radio"` for a radio button. */
export function Checkbox({ label, hint, className, ...props }: Captioned & ComponentProps<"input">): ReactNode {
  const id = useId();
  return (
    <div className={clsx("flex gap-2", className)}>
      <input
        id={id}
        type="checkbox"
        aria-describedby={hint ? `${id}-hint` : undefined}
        className="mt-0.5 size-4 shrink-0 cursor-pointer accent-accent-solid"
        {...props}
      />
      <Caption id={id} label={label} hint={hint} />
    </div>
  );
}

export function Switch({
  label,
  hint,
  className,
  ...props
}: Captioned & ComponentProps<typeof SwitchPrimitive.Root>): ReactNode {
  const id = useId();
  return (
    <div className={clsx("relative flex gap-2.5", className)}>
      <SwitchPrimitive.Root
        id={id}
        aria-describedby={hint ? `${id}-hint` : undefined}
        className="mt-px h-4.5 w-8 shrink-0 rounded-full bg-line-strong p-0.5 transition-colors disabled:opacity-55 data-[state=checked]:bg-accent-solid"
        {...props}
      >
        <SwitchPrimitive.Thumb className="block size-3.5 rounded-full bg-white shadow-sm transition-transform data-[state=checked]:translate-x-3.5" />
      </SwitchPrimitive.Root>
      <Caption id={id} label={label} hint={hint} />
    </div>
  );
}
