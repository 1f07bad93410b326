"use client";

import { Plus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Field, Input } from "@/components/ui/field";
import { FormDialog } from "../forms/form-dialog";

interface AddCredentialProps {
  /** Names the button, the dialog and its submit button. */
  label: string;
  description: string;
  onSubmit(form: FormData): Promise<unknown>;
  /** Fields besides the name and the profile. */
  children?: ReactNode;
}

export function AddCredential({ label, children, ...dialog }: AddCredentialProps): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button icon={Plus} onClick={() => setOpen(true)}>
        {label}
      </Button>
      {open && (
        <FormDialog title={label} submitLabel={label} size="md" onClose={() => setOpen(false)} {...dialog}>
          <Field label="Name">
            <Input name="name" placeholder="My agent" maxLength={100} />
          </Field>
          <Field label="Profile URL" hint="Optional. It is then refused for any other profile.">
            <Input name="profile" type="url" />
          </Field>
          {children}
        </FormDialog>
      )}
    </>
  );
}
