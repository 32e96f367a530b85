function mpc = model
% The six-bus grid, renumbered.
mpc.version = '2';
mpc.baseMVA = 100;
%	bus	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	2000001	3	0	0	0	0	1	1	0	110	1	1.1	0.9;
	7	2	20	8	0	0	1	1	0	110	1	1.1	0.9;
	300	1	45	15	0	0	1	1	0	110	1	1.1	0.9;
	12	1	40	12	0	0	1	1	0	110	1	1.1	0.9;
	1000000	1	60	18	0	0	1	1	0	110	1	1.1	0.9;
	4	1	0	0	0	0	1	1	0	110	1	1.1	0.9;
];
%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	2000001	0	0	999	-999	1.04	100	1	999	0;
	7	60	0	999	-999	1.02	100	1	999	0;
];
%	from	to	r	x	b	rateA	rateB	rateC	ratio	angle	status
mpc.branch = [
	2000001	7	0.02	0.06	0.05	0	0	0	0	0	1;
	2000001	300	0.06	0.22	0.04	0	0	0	0	0	1;
	7	300	0.05	0.17	0.03	0	0	0	0	0	1;
	7	12	0.05	0.19	0.03	0	0	0	0	0	1;
	7	1000000	0.04	0.13	0.02	0	0	0	0	0	1;
	300	12	0.01	0.04	0.02	0	0	0	0	0	1;
	12	4	0.03	0.11	0.02	0	0	0	0	0	1;
	4	1000000	0.04	0.12	0.02	0	0	0	0	0	1;
];
