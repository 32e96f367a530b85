function mpc = north
% An invented grid: a 220 kV triangle that feeds a 110 kV ring through two transformers.
mpc.version = '2';
mpc.baseMVA = 100;

% bus type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin
mpc.bus = [
  1 3   0  0 0  0 1 1 0 220 1 1.10 0.90;
  2 2   0  0 0  0 1 1 0 220 1 1.10 0.90;
  3 1  90 25 0  0 1 1 0 220 1 1.10 0.90;
  4 1  45 15 0  0 1 1 0 110 1 1.08 0.94;
  5 1  60 20 0 15 1 1 0 110 1 1.08 0.94;
  6 1  40 12 0  0 1 1 0 110 1 1.08 0.94;
];
mpc.bus_name = {'Alder 220'; 'Birch 220'; 'Cedar 220'; 'Cedar 110'; 'Dale 110'; 'Birch 110'};

% bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin
mpc.gen = [
  1 160 0 150 -100 1.04 100 1 300 0;
  2  80 0  80  -50 1.03 100 1 120 0;
];

% from to r x b rateA rateB rateC ratio angle status
mpc.branch = [
  1 2 0.008 0.050 0.080 200 0 0 0 0 1;
  1 3 0.007 0.045 0.070 200 0 0 0 0 1;
  2 3 0.009 0.060 0.090 200 0 0 0 0 1;
  3 4 0.003 0.100 0     120 0 0 1 0 1;
  2 6 0.003 0.100 0     120 0 0 1 0 1;
  4 5 0.025 0.080 0.010  80 0 0 0 0 1;
  5 6 0.030 0.095 0.012  80 0 0 0 0 1;
];
