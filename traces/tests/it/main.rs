mod capture;
mod synthetic_capture;
mod synthetic_waveform;
mod waveform_events;
mod waveform_layouts;
mod waveform_support;
