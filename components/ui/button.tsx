import clsx from "clsx";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import { Slot } from "radix-ui";
import type { ComponentProps, ReactNode } from "react";
import { Tooltip } from "./tooltip";

const VARIANTS = {
  primary: "bg-accent-solid text-white shadow-card hover:brightness-90",
  secondary: "border border-line-strong bg-surface text-fg shadow-card hover:bg-subtle",
  ghost: "text-muted hover:bg-subtle hover:text-fg",
  danger: "bg-danger-solid text-white shadow-card hover:brightness-90",
};

const SIZES = {
  sm: { text: "h-7 gap-1.5 rounded-md px-2 text-xs [&_svg]:size-3.5", square: "size-7 rounded-md [&_svg]:size-3.5" },
  md: { text: "h-8 gap-1.5 rounded-md px-3 text-ui [&_svg]:size-3.5", square: "size-8 rounded-md [&_svg]:size-4" },
  lg: { text: "h-11 gap-2 rounded-lg px-5 text-sm [&_svg]:size-4", square: "size-11 rounded-lg [&_svg]:size-5" },
};

const BASE =
  "inline-flex shrink-0 items-center justify-center font-medium whitespace-nowrap select-none " +
  "disabled:pointer-events-none disabled:opacity-55 [&_svg]:shrink-0";

interface ButtonProps extends ComponentProps<"button"> {
  variant?: keyof typeof VARIANTS;
  size?: keyof typeof SIZES;
  icon?: LucideIcon;
  /** Shows a spinner and ignores clicks, but keeps the focus. */
  loading?: boolean;
  /** Styles the only child, such as a link, in place of a <button>. */
  asChild?: boolean;
}

export function Button({
  variant = "secondary",
  size = "md",
  icon: Icon,
  loading,
  asChild,
  className,
  children,
  onClick,
  ...props
}: ButtonProps): ReactNode {
  const Root = asChild ? Slot.Root : "button";
  return (
    <Root
      type={asChild ? undefined : "button"}
      aria-disabled={loading || undefined}
      onClick={loading ? (event) => event.preventDefault() : onClick}
      className={clsx(BASE, VARIANTS[variant], SIZES[size].text, className)}
      {...props}
    >
      {loading ? <LoaderCircle aria-hidden className="animate-spin" /> : Icon && <Icon aria-hidden />}
      <Slot.Slottable>{children}</Slot.Slottable>
    </Root>
  );
}

interface IconButtonProps extends Omit<ButtonProps, "children" | "asChild" | "loading"> {
  icon: LucideIcon;
  /** The accessible name and the tooltip. */
  label: string;
}

export function IconButton({
  variant = "ghost",
  size = "md",
  icon: Icon,
  label,
  className,
  ...props
}: IconButtonProps): ReactNode {
  return (
    <Tooltip content={label}>
      <button
        type="button"
        aria-label={label}
        className={clsx(BASE, VARIANTS[variant], SIZES[size].square, className)}
        {...props}
      >
        <Icon aria-hidden />
      </button>
    </Tooltip>
  );
}
