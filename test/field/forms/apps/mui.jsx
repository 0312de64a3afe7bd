import {
  Autocomplete,
  Button,
  Checkbox,
  FormControl,
  FormControlLabel,
  FormHelperText,
  InputLabel,
  MenuItem,
  Select,
  Stack,
  TextField,
} from '@mui/material';
import { createRoot } from 'react-dom/client';
import { Controller, useForm } from 'react-hook-form';
import { CITIES, PLANS, send } from './send.js';

function SignUp() {
  const { register, control, handleSubmit, formState } = useForm({
    defaultValues: { name: '', email: '', plan: '', city: null, terms: false },
  });
  const { errors, isSubmitSuccessful } = formState;
  if (isSubmitSuccessful) return <p>Thanks</p>;
  return (
    <Stack component="form" spacing={2} noValidate onSubmit={handleSubmit(send)}>
      <TextField label="Name" {...register('name', { required: true })} error={!!errors.name} />
      <TextField
        label="Email"
        {...register('email', { required: 'Required', pattern: { value: /@/, message: 'Not an address' } })}
        error={!!errors.email}
        helperText={errors.email?.message}
      />
      <Controller
        name="plan"
        control={control}
        rules={{ required: true }}
        render={({ field, fieldState }) => (
          <FormControl error={fieldState.invalid}>
            <InputLabel id="plan-label">Plan</InputLabel>
            <Select labelId="plan-label" label="Plan" {...field}>
              {PLANS.map((plan) => (
                <MenuItem key={plan} value={plan}>
                  {plan}
                </MenuItem>
              ))}
            </Select>
          </FormControl>
        )}
      />
      <Controller
        name="city"
        control={control}
        render={({ field }) => (
          <Autocomplete
            options={CITIES}
            value={field.value}
            onChange={(_, city) => field.onChange(city)}
            renderInput={(params) => <TextField {...params} label="City" />}
          />
        )}
      />
      <Controller
        name="terms"
        control={control}
        rules={{ required: true }}
        render={({ field, fieldState }) => (
          <FormControl error={fieldState.invalid}>
            <FormControlLabel control={<Checkbox {...field} checked={field.value} />} label="Terms" />
            {fieldState.invalid && <FormHelperText>Please agree</FormHelperText>}
          </FormControl>
        )}
      />
      <Button type="submit">Send</Button>
    </Stack>
  );
}

createRoot(document.getElementById('app')).render(
  <track-form name="f" conversion="auto">
    <SignUp />
  </track-form>,
);
