function mpc = model
% The model has no loads, so it says nothing about injections.
mpc.version = '2';
mpc.baseMVA = 100;
%	bus	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	3	0	0	0	0	1	1	0	110	1	1.1	0.9;
	2	1	0	0	0	0	1	1	0	110	1	1.1	0.9;
	3	1	0	0	0	0	1	1	0	110	1	1.1	0.9;
];
%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	1	0	0	999	-999	1	100	1	999	0;
];
%	from	to	r	x	b	rateA	rateB	rateC	ratio	angle	status
mpc.branch = [
	1	2	0.01	0.03	0	0	0	0	0	0	1;
	1	3	0.02	0.05	0	0	0	0	0	0	1;
	2	3	0.03	0.08	0	0	0	0	0	0	1;
];
