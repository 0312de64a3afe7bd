import 'zone.js';
import '@angular/compiler';
import { Component, CUSTOM_ELEMENTS_SCHEMA, signal } from '@angular/core';
import { FormControl, FormGroup, ReactiveFormsModule, Validators } from '@angular/forms';
import { bootstrapApplication } from '@angular/platform-browser';
import { PLANS, send } from './send.js';

@Component({
  selector: 'sign-up',
  imports: [ReactiveFormsModule],
  schemas: [CUSTOM_ELEMENTS_SCHEMA],
  template: `
    <track-form name="f" conversion="auto">
      <form [formGroup]="profile" (ngSubmit)="onSubmit()">
        <label>Name <input type="text" formControlName="name"></label>
        <label>Email <input type="text" formControlName="email"></label>
        <label>Plan
          <select formControlName="plan">@for (plan of plans; track plan) { <option [ngValue]="plan">{{ plan }}</option> }</select>
        </label>
        <label><input type="checkbox" formControlName="terms"> Terms</label>
        <button type="submit" [disabled]="guarded && !profile.valid">Send</button>
      </form>
    </track-form>
    @if (sent()) { <p>Thanks</p> }
  `,
})
class SignUp {
  plans = PLANS;
  guarded = location.pathname === '/guarded';
  sent = signal(false);
  profile = new FormGroup({
    name: new FormControl('', Validators.required),
    email: new FormControl('', [Validators.required, Validators.email]),
    plan: new FormControl(null, Validators.required),
    terms: new FormControl(false, Validators.requiredTrue),
  });

  async onSubmit() {
    if (this.profile.invalid) return this.profile.markAllAsTouched();
    await send(this.profile.value);
    this.profile.reset();
    this.sent.set(true);
  }
}

void bootstrapApplication(SignUp);
