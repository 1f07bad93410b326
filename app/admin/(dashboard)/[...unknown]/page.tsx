import { notFound } from "next/navigation";

/** Without this, an unknown address would leave the dashboard for the storefront's 404. */
export default function UnknownPage(): never {
  notFound();
}
